//! The part of the walk that knows the operators of TLA+ itself.

use itertools::Itertools;

use super::scope::Scope;
use super::twin::{Mode, Twin};
use super::walk::{Standing, Walker};
use crate::base::error::Result;
use crate::formats::tla::marks::Connective::{self, Always, And, Eventually, Or};
use crate::formats::tla::syntax::levels::Level;
use crate::formats::tla::syntax::tree::Node;

impl<'a> Walker<'a> {
    /// The twin of a temporal formula whose operator is built in and has this name.
    pub(super) fn built_in(
        &mut self,
        node: Node<'a>,
        name: &str,
        scope: &Scope<'a>,
        standing: Standing,
    ) -> Result<Twin> {
        let operands = node.operands();
        let is_next = |action: Node| {
            standing == Standing::Specification && action.built_in() == Some("$SquareAct")
        };
        Ok(match (name, &operands[..]) {
            ("\\land" | "$ConjList", _) => self.junction(And, &operands, scope, standing)?,
            ("\\lor" | "$DisjList", _) => self.junction(Or, &operands, scope, Standing::Inner)?,
            ("\\lnot", &[operand]) => self.inner(operand, scope)?.negated(),
            ("=>", &[condition, then]) => {
                let then = self.inner(then, scope)?;
                match self.constant(condition, scope)? {
                    Some(condition) => Twin::choice(&condition, then, Twin::constant(true)),
                    None => Twin::group(Or, &[self.inner(condition, scope)?.negated(), then]),
                }
            }
            ("\\equiv", &[left, right]) => {
                let operands = [self.inner(left, scope)?, self.inner(right, scope)?];
                Twin::group(Connective::Equivalent, &operands)
            }
            ("$IfThenElse", &[condition, then, otherwise]) => {
                let otherwise = self.inner(otherwise, scope)?;
                self.conditional(condition, then, otherwise, scope)?
            }
            ("$Case", _) => self.cases(node, scope)?,
            ("[]", &[action]) if is_next(action) => Twin::constant(true),
            ("[]", &[operand]) => Twin::group(Always, &[self.inner(operand, scope)?]),
            ("<>", &[operand]) => Twin::group(Eventually, &[self.inner(operand, scope)?]),
            ("~>", &[cause, effect]) => {
                let cause = self.inner(cause, scope)?.negated();
                let effect = Twin::group(Eventually, &[self.inner(effect, scope)?]);
                Twin::group(Always, &[Twin::group(Or, &[cause, effect])])
            }
            ("$WF", &[subscript, action]) => {
                self.fairness(Connective::Weak, subscript, action, scope)?
            }
            ("$SF", &[subscript, action]) => {
                self.fairness(Connective::Strong, subscript, action, scope)?
            }
            ("$BoundedForall", &[body]) => self.quantifier(And, node, body, scope)?,
            ("$BoundedExists", &[body]) => self.quantifier(Or, node, body, scope)?,
            ("$Nop", &[part]) => self.selection(node, part, standing)?,
            ("$TemporalExists", _) => return Err(self.unsupported(node, "\\EE")),
            ("$TemporalForall", _) => return Err(self.unsupported(node, "\\AA")),
            ("$UnboundedForall" | "$UnboundedExists", _) => {
                return Err(self.unsupported(node, "a quantifier without a set"));
            }
            _ => return Err(self.unsupported(node, name.trim_start_matches('$'))),
        })
    }

    /// Quotes the expression if it is a constant, which may then guard others.
    fn constant(&self, node: Node<'a>, scope: &Scope<'a>) -> Result<Option<String>> {
        (self.level(node, scope) == Level::Constant).then(|| self.quote(node)).transpose()
    }

    /// A conjunction or disjunction. A constant member guards those after it, as it does in TLC.
    fn junction(
        &mut self,
        connective: Connective,
        members: &[Node<'a>],
        scope: &Scope<'a>,
        standing: Standing,
    ) -> Result<Twin> {
        let mut later = Vec::new();
        for &member in members.iter().rev() {
            match self.constant(member, scope)? {
                Some(guard) if standing == Standing::Inner => {
                    let rest = Twin::group(connective, &later);
                    later = vec![match connective {
                        And => Twin::choice(&guard, rest, Twin::constant(false)),
                        _ => Twin::choice(&guard, Twin::constant(true), rest),
                    }];
                }
                _ => later.insert(0, self.walk(member, scope, standing)?),
            }
        }
        Ok(Twin::group(connective, &later))
    }

    /// An `IF`, or one arm of a `CASE`.
    fn conditional(
        &mut self,
        condition: Node<'a>,
        then: Node<'a>,
        otherwise: Twin,
        scope: &Scope<'a>,
    ) -> Result<Twin> {
        let then = self.inner(then, scope)?;
        Ok(match self.constant(condition, scope)? {
            Some(condition) => Twin::choice(&condition, then, otherwise),
            None => Twin::group(Connective::If, &[self.inner(condition, scope)?, then, otherwise]),
        })
    }

    /// A `CASE`, of which TLC takes the first arm that applies.
    fn cases(&mut self, node: Node<'a>, scope: &Scope<'a>) -> Result<Twin> {
        // If no arm applies, TLC gets to say so.
        let mut rest = Twin::new(Twin::constant(true).traits, |_| "(CASE FALSE -> 0)".into());
        let mut has_other = false;
        for arm in node.operands().into_iter().rev() {
            let [condition, then] = arm.operands()[..] else {
                return Err(self.unsupported(node, "this CASE"));
            };
            if condition.tag() == "StringNode" {
                has_other = true;
                rest = self.inner(then, scope)?;
            } else if has_other || self.level(condition, scope) == Level::Constant {
                rest = self.conditional(condition, then, rest, scope)?;
            } else {
                return Err(self.unsupported(node, "a CASE on the state without OTHER"));
            }
        }
        Ok(rest)
    }

    /// `WF` or `SF`. TLC decides where the action is enabled, so a step that a constraint cuts off
    /// still counts.
    fn fairness(
        &mut self,
        strength: Connective,
        subscript: Node<'a>,
        action: Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<Twin> {
        let quoted = self.plain(&[action, subscript], scope)?;
        let code = format!("<<{}>>_{}", quoted[0], quoted[1]);
        let text = format!(
            "<<{}>>_{}",
            self.sources.excerpt(action.span()),
            self.sources.excerpt(subscript.span())
        );
        let enabled_text = self.text_number(&format!("ENABLED {text}"));
        let enabled = Twin::leaf(Mode::State, &format!("ENABLED {code}"), enabled_text);
        let taken = Twin::leaf(Mode::Step, &code, self.text_number(&text));
        Ok(Twin::group(strength, &[enabled, taken]))
    }

    /// `\A` or `\E` over constant sets.
    fn quantifier(
        &mut self,
        connective: Connective,
        node: Node<'a>,
        body: Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<Twin> {
        let mut bounds = Vec::new();
        let mut all_names = Vec::new();
        for bound in node.all_in("boundSymbols") {
            let set = bound.children().next_back().unwrap_or(bound);
            if self.level(set, scope) > Level::Unknown {
                return Err(self.unsupported(set, "a quantifier over a changing set"));
            }
            let names =
                bound.children().filter(|name| name.is_parameter()).map(Node::name).collect_vec();
            let pattern = match bound.child("tuple") {
                Some(_) => format!("<<{}>>", names.join(", ")),
                None => names.join(", "),
            };
            bounds.push(format!("{pattern} \\in {}", self.quote(set)?));
            all_names.extend(names);
        }
        let names = match all_names[..] {
            [only] => only.to_owned(),
            _ => format!("<<{}>>", all_names.join(", ")),
        };
        let body = self.inner(body, scope)?;
        Ok(Twin::quantified(
            connective,
            &bounds.join(", "),
            &names,
            self.text_number(&names),
            &body,
        ))
    }

    /// A selection such as `Spec!2`. The twins of the part go after the definition that holds it.
    fn selection(&mut self, node: Node<'a>, part: Node<'a>, standing: Standing) -> Result<Twin> {
        let span = part.span();
        let holders = self.tree.definitions().filter(|holder| holder.span().contains(&span));
        let outermost = holders.min_by_key(|holder| holder.span().first).filter(|holder| {
            let is_left_behind = |symbol: &Node| {
                holder.span().contains(&symbol.span()) && !span.contains(&symbol.span())
            };
            let selected = self.sources.excerpt(node.span());
            let start = selected.split('!').next().map(str::trim);
            start == Some(holder.name()) && !part.used_symbols().iter().any(is_left_behind)
        });
        let Some(holder) = outermost.filter(|_| part.tag() != "SubstInNode") else {
            return Err(self.unsupported(
                node,
                "a selection with `!` through an instance or past bound names",
            ));
        };
        let number = self.definitions.fresh_number(node)?;
        let body = self.walk(part, &Scope::default(), standing)?;
        self.definitions.add_after(holder, number, &body)?;
        Ok(Twin::new(body.traits, |mode| mode.name(number)))
    }
}
