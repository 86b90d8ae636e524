//! An XML document as a flat list of elements. SANY's has no attributes.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;

/// An element, whose children are indices into the list.
#[derive(Debug, Default)]
pub struct Element {
    pub tag: String,
    pub text: String,
    pub children: Vec<usize>,
}

/// The elements of the first tree in the text, its root first. `None` if it is malformed or cut off.
pub fn elements(text: &str) -> Option<Vec<Element>> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut elements = Vec::<Element>::new();
    let mut open = Vec::<usize>::new();
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) => {
                let index = elements.len();
                if let Some(&parent) = open.last() {
                    elements[parent].children.push(index);
                }
                elements.push(Element { tag: start.name().0.into(), ..Element::default() });
                open.push(index);
            }
            Event::End(_) => {
                open.pop();
                if open.is_empty() {
                    return Some(elements);
                }
            }
            Event::Text(text) => elements[*open.last()?].text.push_str(text.trim()),
            Event::GeneralRef(name) => {
                let character = resolve_predefined_entity(&name).unwrap_or("\u{FFFD}");
                elements[*open.last()?].text.push_str(character);
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
