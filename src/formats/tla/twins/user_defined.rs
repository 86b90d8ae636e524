//! The part of the walk that enters the user's definitions, through instances and replacements.

use itertools::Itertools;

use super::definitions::Use;
use super::edits::quotation;
use super::scope::{Argument, Scope, applied};
use super::twin::{Mode, Traits, Twin};
use super::walk::{Standing, Walker};
use crate::base::error::Result;
use crate::formats::tla::syntax::config::Substitute;
use crate::formats::tla::syntax::levels::Level;
use crate::formats::tla::syntax::span::Span;
use crate::formats::tla::syntax::tree::Node;

impl<'a> Walker<'a> {
    /// The twin of `Name(arguments)` or `Instance(…)!Name(arguments)`.
    pub(super) fn application(
        &mut self,
        node: Node<'a>,
        operator: Node<'a>,
        scope: &Scope<'a>,
        standing: Standing,
    ) -> Result<Twin> {
        let operands = node.operands();
        let own_count = self.original(operator)?.arity();
        let (of_instances, own) = operands.split_at(operands.len().saturating_sub(own_count));
        if let Some(&formula) =
            of_instances.iter().find(|&&node| self.level(node, scope) == Level::Temporal)
        {
            return Err(self.unsupported(formula, "a formula as the argument of an instance"));
        }
        let instances = self.instances(node, operator, own.first().copied())?;
        let mut arguments = Vec::new();
        let mut codes = Vec::new();
        for &operand in own {
            let (argument, code) = self.argument(operand, scope)?;
            arguments.push(argument);
            codes.push(code);
        }
        // Versions of TLC differ on whether they look for `Init` and `Next` past arguments.
        let standing = if operands.is_empty() { standing } else { Standing::Inner };
        let (number, traits) = self.define(operator, &arguments, scope, standing)?;
        Ok(Twin::new(traits, |mode| {
            let codes = codes.iter().map(|code| &code[mode as usize]).collect_vec();
            applied(&format!("{instances}{}", mode.name(number)), &codes)
        }))
    }

    /// The definition as the user wrote it.
    fn original(&self, definition: Node<'a>) -> Result<Node<'a>> {
        let original = self.tree.original(definition);
        original.ok_or_else(|| self.unsupported(definition, "this definition"))
    }

    /// Quotes what stands before the operator's own name, as `I(2)!` does in `I(2)!Name(3)`.
    fn instances(
        &self,
        node: Node<'a>,
        operator: Node<'a>,
        first_own: Option<Node>,
    ) -> Result<String> {
        if !operator.name().contains('!') {
            return Ok(String::new());
        }
        let whole = node.span();
        let last = first_own.map_or(whole.last, |operand| operand.span().first);
        let text = self.sources.lines(Span { last, ..whole }).unwrap_or_default().join("\n");
        match text.rfind('!') {
            Some(offset) => Ok(quotation(whole.first.line, &[text[..=offset].into()])),
            None => Err(self.unsupported(node, "an infix operator of an instance")),
        }
    }

    /// What to pass to the twin of each mode.
    fn argument(&mut self, node: Node<'a>, scope: &Scope<'a>) -> Result<(Argument, [String; 3])> {
        let level = self.level(node, scope);
        let is_subscripted = matches!(node.built_in(), Some("$AngleAct" | "$SquareAct"));
        if level != Level::Temporal && !is_subscripted {
            let code = self.definitions.quote(node.span())?;
            return Ok((Argument::Plain(level), Mode::ALL.map(|_| code.clone())));
        }
        let (head, twin) = match node.operator().filter(|_| node.tag() == "OpArgNode") {
            Some(operator) => {
                let (names, body) = self.operator_argument(node, operator, scope)?;
                (format!("LAMBDA {} : ", names.join(", ")), body)
            }
            None => (String::new(), self.inner(node, scope)?),
        };
        Ok((
            Argument::Formula(twin.traits),
            Mode::ALL.map(|mode| format!("{head}{}", twin.code(mode))),
        ))
    }

    /// The parameters and the body of a `LAMBDA` that is the twin of a temporal operator.
    fn operator_argument(
        &mut self,
        node: Node<'a>,
        operator: Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Vec<String>, Twin)> {
        let unknown = Argument::Plain(Level::Unknown);
        if let ("LAMBDA", Some(body)) = (operator.name(), operator.body()) {
            let parameters = operator.parameters();
            let mut scope = scope.clone();
            scope.extend(parameters.iter().map(|&parameter| (parameter, unknown)));
            let names = parameters.iter().map(|parameter| parameter.name().into()).collect();
            return Ok((names, self.inner(body, &scope)?));
        }
        let names =
            (0..operator.arity()).map(|index| format!("minlasso_argument{index}")).collect_vec();
        let twin = if let Some(&Argument::Formula(traits)) = scope.get(&operator) {
            Twin::new(traits, |_| applied(operator.name(), &names))
        } else if operator.is_definition() && self.original(operator)?.arity() == names.len() {
            let instances = self.instances(node, operator, None)?;
            let (number, traits) =
                self.define(operator, &vec![unknown; names.len()], scope, Standing::Inner)?;
            Twin::new(traits, |mode| applied(&format!("{instances}{}", mode.name(number)), &names))
        } else {
            return Err(self.unsupported(node, "this operator as an argument"));
        };
        Ok((names, twin))
    }

    /// Writes the twins for one use of a definition, and gives their number.
    pub(super) fn define(
        &mut self,
        definition: Node<'a>,
        arguments: &[Argument],
        scope: &Scope<'a>,
        standing: Standing,
    ) -> Result<(usize, Traits)> {
        let original = self.original(definition)?;
        let number = match self.definitions.start(original, arguments)? {
            Use::New(number) => number,
            Use::Recursive(number) => return Ok((number, Traits::ANY)),
        };
        let body = match self.replaced(definition, number, arguments, standing)? {
            Some(body) => body,
            None => {
                let mut scope = scope.clone();
                scope.extend(original.parameters().into_iter().zip(arguments.iter().copied()));
                self.walk(original.body().unwrap_or(original), &scope, standing)?
            }
        };
        self.definitions.finish(&body)?;
        Ok((number, body.traits))
    }

    /// The body of the twins with this number, if the configuration replaces their definition. The
    /// substitute is out of sight there, so the configuration has to replace the twins too.
    fn replaced(
        &mut self,
        definition: Node<'a>,
        number: usize,
        arguments: &[Argument],
        standing: Standing,
    ) -> Result<Option<Twin>> {
        let Some(replacement) = self.levels.replacement(definition) else { return Ok(None) };
        if let Substitute::Value(value) = &replacement.substitute
            && (value == "TRUE" || value == "FALSE")
        {
            return Ok(Some(Twin::constant(value == "TRUE")));
        }
        // The configuration can name a twin only if its original is no part of a named instance.
        let can_be_named = replacement.module.is_some() || !definition.name().contains('!');
        let fits = |substitute: &Node| {
            substitute.is_definition()
                && substitute.arity() == arguments.len()
                && !substitute.name().contains('!')
        };
        let Some(substitute) =
            self.levels.substitute(definition).filter(fits).filter(|_| can_be_named)
        else {
            let what = format!("the configuration's replacement for {}", definition.name());
            return Err(self.unsupported(definition, &what));
        };
        let (other, traits) = self.define(substitute, arguments, &Scope::default(), standing)?;
        let module = replacement.module.as_ref().map_or(String::new(), |name| format!("[{name}] "));
        for mode in Mode::ALL {
            self.replacements.push(format!(
                "{} <- {module}{}",
                mode.name(number),
                mode.name(other)
            ));
        }
        Ok(Some(Twin::new(traits, |_| "0".into())))
    }
}
