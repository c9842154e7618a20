//! The forms that ask Rust code for the verdict: predicates, named contracts, `satisfying` and `matching`.

use contracts_grammar::__private::ast::{Contract, Expr, ExprKind, Form, Rust};
use contracts_grammar::__private::check::{Bound, Turn};
use contracts_grammar::__private::similar_keyword;
use proc_macro2::{Ident, TokenStream};

use super::elements::NameFacts;
use super::operand::letter;
use super::values::Passed;
use super::variables::Storage;
use super::{Generator, Subject};
use crate::forms::{Level, may_be_name};
use crate::fragment;

/// How many parts of a value are probed for a named contract. See the runtime's `inspect::survey`.
const SURVEY_STEPS: usize = 7;
/// A function with more parameters always gets a reference.
const MOST_PARAMETERS: usize = 8;

/// What a `|` needs for the branches that say why they failed only once all have.
#[derive(Default)]
pub(super) struct Deferred {
    pub declarations: TokenStream,
    pub explanations: TokenStream,
}

impl Generator<'_> {
    pub(super) fn call(
        &mut self,
        whole: &Contract,
        subject: &Subject,
        deferred: Option<&mut Deferred>,
    ) -> TokenStream {
        let site = self.site(whole.span);
        let scope = self.scope();
        let call = self.make_call(whole, subject);
        let trace = if subject.is_traced {
            emit!(self, __t)
        } else {
            let is_negated = self.is_negated(subject);
            emit!(self, &mut __rt::Trace::muted(#is_negated))
        };
        let (call, method) = match deferred {
            Some(Deferred {
                declarations,
                explanations,
            }) => {
                let slot = self.local("call");
                declarations.extend(emit!(self, let mut #slot = __rt::None;));
                explanations
                    .extend(emit!(self, __rt::Call::explain(&mut #slot, __t, #site, #scope);));
                (emit!(self, #slot.insert(#call)), emit!(self, attempt))
            }
            None => (emit!(self, &mut #call), emit!(self, holds)),
        };
        let mut clauses = vec![emit!(self, __rt::Call::#method(__call, #trace, #site, #scope))];
        if let Form::Call { path, arguments } = &whole.form {
            for (index, argument) in arguments.iter().enumerate() {
                if let Some(name) = argument
                    .as_ref()
                    .and_then(|argument| self.open_variable(argument))
                {
                    let variable = self.set(name);
                    let origin = format!("`{}` on {}", path.code, subject.origin);
                    let adopts =
                        emit!(self, #variable.adopt(__rt::Call::size(__call, #index), #origin));
                    clauses.push(self.or_fault(subject, adopts, whole.span, "Mismatch"));
                }
            }
        }
        let holds = self.all(clauses);
        emit!(self, ({ let __call = #call; #holds }))
    }

    /// The variable that a named contract may bind through this argument.
    fn open_variable<'e>(&self, argument: &'e Expr) -> Option<&'e str> {
        let is_open = |name: &&str| {
            self.variable(name).storage == Storage::Integer
                && self.uses().at(argument.span) != Bound::Yes
        };
        argument.variable().filter(is_open)
    }

    /// An expression for the runtime's `Call`.
    fn make_call(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let arguments = arguments_of(whole);
        let sizes = self.sizes(arguments, subject);
        if let (Some(tree), Form::Call { path, .. }) = (self.generic_tree(subject), &whole.form) {
            let alias = self.nested_name(path, arguments.len(), &tree, subject);
            return emit!(self, __rt::use_name::<#alias, #tree, __Reach, _>(#value, #sizes));
        }
        let may_be_name = matches!(&whole.form, Form::Call { .. });
        if may_be_name && subject.is_strict {
            self.ask_for_count(subject);
        }
        let steps = vec![self.ident("step"); if may_be_name { SURVEY_STEPS } else { 0 }];
        let is_open =
            |argument: &Option<Expr>| match argument.as_ref().map(|expr| (expr, expr.variable())) {
                Some((expr, Some(name))) => {
                    self.uses().at(expr.span) == Bound::No || self.is_used_once(name)
                }
                Some(_) => false,
                None => true,
            };
        let is_open =
            arguments.iter().any(is_open) && !matches!(self.step().turn, Turn::IfAllAreNames(_));
        let open = self.answer(is_open);
        let strict = self.answer(subject.is_strict);
        let ask = self.ask(whole, subject, &self.handed(subject));
        emit!(self, {
            #ask
            __rt::resolve(__rt::callee(&__verdict, __handed, #sight).survey() #(.#steps())*)
                .call(__rt::Usage(#sight, #value, __handed, __verdict, #sizes, #strict, #open))
        })
    }

    /// Declares `__handed` and `__verdict`, which are `None` if the value or an argument is missing.
    fn ask(&mut self, whole: &Contract, subject: &Subject, handed: &TokenStream) -> TokenStream {
        let mut options = Vec::new();
        let mut patterns = Vec::new();
        let mut arguments = Vec::new();
        for argument in arguments_of(whole) {
            match self.argument(argument.as_ref(), subject) {
                Passed::Directly(argument) => arguments.push(argument),
                Passed::Optionally(option) => {
                    let name = self.local("a");
                    options.push(option);
                    patterns.push(emit!(self, __rt::Some(#name)));
                    arguments.push(emit!(self, #name));
                }
            }
        }
        let verdict = match &whole.form {
            Form::Call { path, .. } => {
                self.call_function(&self.function(path, subject), &arguments)
            }
            Form::Matching(pattern) => {
                let pattern = self.rust(pattern);
                emit!(self, match __handed { #pattern => true, _ => false })
            }
            Form::Satisfying(function) => self.apply(function),
            _ => unreachable!("a form that asks Rust code"),
        };
        emit!(self,
            let __handed = #handed;
            let __verdict = match (__handed #(, #options)*) {
                (__rt::Some(__handed) #(, #patterns)*) => __rt::Some(#verdict),
                _ => __rt::None,
            };
        )
    }

    /// Calls a function with `__handed`, or with a copy if that is what it takes.
    pub(super) fn call_function(
        &self,
        function: &TokenStream,
        arguments: &[TokenStream],
    ) -> TokenStream {
        if arguments.len() >= MOST_PARAMETERS {
            return emit!(self, (#function)(__handed #(, #arguments)*));
        }
        let blanks = arguments.iter().map(|_| emit!(self, _));
        let first = emit!(self, __rt::first_of::<(_, #(#blanks),*), _, _>(&__function, __handed).pass(__handed));
        emit!(self, ({ let __function = #function; __function(#first #(, #arguments)*) }))
    }

    /// The function of a name. If there is none, what stands round it makes rustc's error a hint.
    fn function(&self, path: &Rust, subject: &Subject) -> TokenStream {
        // With this hygiene, a parameter of the same name does not hide the function.
        let name = fragment::tokens(&path.code, self.span);
        let word = path.code.as_str();
        if word.contains("::") || word.starts_with("r#") {
            return name;
        }
        if word.starts_with(char::is_uppercase) {
            return emit!(self, { use __rt::fallback::*; use #name as __predicate; __predicate });
        }
        let is_axis =
            subject.level == Level::Size && self.context.function.is_some() && word.is_ascii();
        let capitalised = is_axis.then(|| word[..1].to_uppercase() + &word[1..]);
        let is_parameter = self
            .context
            .parameters
            .iter()
            .any(|parameter| parameter.name == word);
        match capitalised
            .or(similar_keyword(word).map(str::to_owned))
            .filter(|meant| !is_parameter && meant != word)
        {
            // rustc suggests what is in scope, but only for a name of the user's hygiene.
            Some(meant) => {
                let is_word = meant.starts_with(char::is_uppercase);
                let name = self.rust(path);
                let meant = Ident::new_raw(&meant, self.source().span);
                let item = self.ident(if is_word { "SIZE_VARIABLE" } else { "keyword" });
                emit!(self, { use __rt::hints::#item as #meant; let _ = #meant; #name })
            }
            None => name,
        }
    }

    fn argument(&mut self, argument: Option<&Expr>, subject: &Subject) -> Passed {
        let Some(expr) = argument else {
            return Passed::Optionally(emit!(self, __rt::None));
        };
        match &expr.kind {
            ExprKind::Bool(value) => Passed::Directly(emit!(self, #value)),
            ExprKind::Text(text) => Passed::Directly(match letter(text) {
                Some(letter) => emit!(self, __rt::FromLetter::from_letter(#text, #letter)),
                None => emit!(self, #text),
            }),
            ExprKind::Scoped { rust, .. } => self.passed_value(expr, rust).0,
            _ => {
                let number = self.arithmetic(expr, subject, None);
                Passed::Optionally(emit!(self, __rt::argument(#number)))
            }
        }
    }

    /// The arguments, as a named contract takes them.
    pub(super) fn sizes(&mut self, arguments: &[Option<Expr>], subject: &Subject) -> TokenStream {
        let is_generic = self.generic_tree(subject).is_some();
        let mut size = |argument: &Option<Expr>| {
            let Some(expr) = argument else {
                return emit!(self, __rt::None);
            };
            let number = match (&expr.kind, self.open_variable(expr)) {
                (_, Some(name)) => {
                    let variable = self.variable_ident(name);
                    return emit!(self, #variable.or_open());
                }
                (ExprKind::Scoped { rust, .. }, _) if !is_generic => {
                    let summary = self.passed_value(expr, rust).1;
                    emit!(self, __rt::Number::of(&#summary))
                }
                _ => self.arithmetic(expr, subject, None),
            };
            emit!(self, __rt::Some(#number))
        };
        let sizes: Vec<_> = arguments.iter().map(&mut size).collect();
        emit!(self, [#(#sizes),*])
    }

    /// Adds to `before` what finds out the facts. The test is only of use if the elements `can_scan`.
    pub(super) fn name_facts(
        &mut self,
        call: &Contract,
        element: &Subject,
        can_scan: bool,
        before: &mut TokenStream,
    ) -> NameFacts {
        let arguments = arguments_of(call);
        let items = &element.sight;
        let sizes = self.sizes(arguments, element);
        let scope = if can_scan {
            self.scope()
        } else {
            emit!(self, ())
        };
        if let (Some(tree), Form::Call { path, .. }) = (self.generic_tree(element), &call.form) {
            let alias = self.nested_name(path, arguments.len(), &tree, element);
            return NameFacts {
                classes: emit!(self, <#alias as __rt::Definition>::CLASSES),
                test: emit!(self, __rt::NameTest(__rt::PhantomData::<#alias>, #scope, #sizes)),
            };
        }
        let facts = self.local("name");
        let frame = self.local("scope");
        let item = &element.value;
        let handed = self.handed(element);
        let ask = self.ask(
            call,
            element,
            &emit!(self, match #items.example() { __rt::Some(#item) => #handed, __rt::None => __rt::None }),
        );
        before.extend(emit!(self,
            let #frame = #scope;
            let #facts = { #ask __rt::callee(&__verdict, __handed, #items).test(#frame, #sizes) };
        ));
        NameFacts {
            classes: emit!(self, #facts.0),
            test: emit!(self, #facts.1),
        }
    }

    /// Whether all of these are named contracts, as a constant.
    pub(super) fn are_names(&self, paths: &[Rust]) -> TokenStream {
        let is_name = |path: &Rust| {
            let name = fragment::tokens(&path.code, self.span);
            match may_be_name(path) {
                true => {
                    emit!(self, ({ use __rt::fallback::*; use #name as __Name; !<__Name as __rt::Definition>::NAME.is_empty() }))
                }
                false => emit!(self, false),
            }
        };
        self.all(paths.iter().map(is_name).collect())
    }
}

fn arguments_of(call: &Contract) -> &[Option<Expr>] {
    if let Form::Call { arguments, .. } = &call.form {
        arguments
    } else {
        &[]
    }
}
