//! Contracts to tokens. Each form becomes an expression of type `bool`.
//!
//! The output has these names in scope: `__rt`, the runtime's hidden module; `__t`, the trace;
//! `__s`, the upper-case variables; and `__v0`, `__v1`, …, views of the value and of its parts.

/// `quote!`, pointing at the contract in hand.
macro_rules! emit {
    ($generator:expr, $($tokens:tt)*) => {{
        let span = $generator.span;
        quote::quote_spanned!(span=> $($tokens)*)
    }};
}

mod callback;
mod compare;
mod containers;
mod generic;
mod instance;
mod logic;
mod shapes;
mod sieve;
mod statement;
mod user_code;
mod variables;

use std::collections::{BTreeMap, BTreeSet};

use contracts_grammar::__private::ast::{self, Contract, Form, Rust};
use contracts_grammar::__private::check::{Sort, Uses};
use proc_macro2::{Ident, Literal, Span, TokenStream};

pub use self::callback::{Callable, Wrapping};
use self::generic::Need;
pub use self::generic::{Generics, Positions};
pub use self::statement::{About, Blame};
use self::variables::{Holding, Scoped, holding};
use crate::contracts::Contracts;
use crate::fragment;

pub struct Generator<'a> {
    contracts: &'a Contracts,
    parameters: &'a [Ident],
    /// The contract in hand.
    index: usize,
    span: Span,
    /// Inside a named contract, whose user's variables are in `__scope`.
    pub is_named: bool,
    /// Inside a named contract for any type.
    pub positions: Option<Positions>,
    /// The `$values` that the code so far reads, and that have yet to be declared.
    scoped: Vec<Scoped>,
    scoped_count: usize,
    holding: BTreeMap<&'a str, Holding>,
    /// Lower-case variables whose type the code so far has settled.
    settled: BTreeSet<&'a str>,
}

/// The value that a contract is about.
#[derive(Clone)]
struct Subject {
    view: Ident,
    depth: usize,
    /// What reports call it where it binds a variable.
    origin: String,
    /// A type that can never match is an error, as it is outside `|` and `!`.
    is_strict: bool,
    /// Beside a `None` branch, the user's code gets what `Some` holds.
    is_beside_none: bool,
    /// A length or an axis, and so known to be a number.
    is_size: bool,
    /// Its place among the [`Positions`], if its type is generic.
    position: Option<usize>,
}

/// A span that the user's names cannot collide with and that lints leave alone.
pub fn hygienic(location: Span) -> Span {
    Span::mixed_site().located_at(location)
}

impl<'a> Generator<'a> {
    pub fn new(contracts: &'a Contracts, parameters: &'a [Ident]) -> Self {
        let names = contracts.plan.variables.of_sort(Sort::Value).iter();
        Generator {
            holding: names.map(|name| (name.as_str(), holding(&contracts.checks, name))).collect(),
            contracts,
            parameters,
            index: 0,
            span: Span::mixed_site(),
            is_named: false,
            positions: None,
            scoped: Vec::new(),
            scoped_count: 0,
            settled: BTreeSet::new(),
        }
    }

    fn select(&mut self, index: usize) -> &'a Contract {
        self.index = index;
        self.span = hygienic(self.contracts.sources[index].span);
        &self.contracts.checks[index].contract
    }

    fn uses(&self) -> &'a Uses {
        &self.contracts.plan.uses[self.index]
    }

    fn ident(&self, name: &str) -> Ident {
        Ident::new(name, self.span)
    }

    fn rust(&self, rust: &Rust) -> TokenStream {
        fragment::tokens(rust, self.contracts.sources[self.index].span, self.parameters)
    }

    /// Checks `contract` on the value behind the reference `__value`.
    fn root(&mut self, contract: &'a Contract, origin: &str, is_strict: bool) -> TokenStream {
        let subject = Subject {
            view: self.ident("__v0"),
            depth: 0,
            origin: origin.to_owned(),
            is_strict,
            is_beside_none: false,
            is_size: false,
            position: self.positions.as_ref().map(|_| 0),
        };
        self.on_value(contract, &subject)
    }

    /// Declares the view of `subject`, which is behind the reference `__value`, and checks it.
    fn on_value(&mut self, contract: &'a Contract, subject: &Subject) -> TokenStream {
        let view = &subject.view;
        let look = match self.path_of(subject) {
            Some(path) => emit!(self, __rt::View::<_, #path>::new(__value)),
            None if needs_lens(contract) => emit!(self, __rt::probe(__value).peel().view(__value)),
            None => emit!(self, __rt::probe(__value).peel().glance(__value)),
        };
        let check = self.check(contract, subject);
        emit!(self, { let #view = #look; #check })
    }

    /// A part of `whole` whose type is concrete.
    fn part(&self, whole: &Subject, origin: String) -> Subject {
        Subject {
            view: self.ident(&format!("__v{}", whole.depth + 1)),
            depth: whole.depth + 1,
            origin,
            is_strict: whole.is_strict,
            is_beside_none: false,
            is_size: false,
            position: None,
        }
    }

    fn check(&mut self, contract: &'a Contract, subject: &Subject) -> TokenStream {
        let (view, site) = (&subject.view, site(contract.span));
        match &contract.form {
            Form::Anything => emit!(self, true),
            Form::Nothing => emit!(self, #view.fail(__t, #site)),
            Form::Type(word) => self.is(subject, word.class, contract),
            Form::Finite => self.finite(contract, subject),
            Form::Not(inner) => self.not(contract, inner, subject),
            Form::All(clauses) => {
                let clauses = clauses.iter().map(|clause| self.check(clause, subject)).collect();
                self.all(clauses)
            }
            Form::Any(branches) => self.any(contract, branches, subject),
            Form::Isolated(inner) => self.isolated(inner, subject),
            Form::Maybe(inner) => self.maybe(contract, std::slice::from_ref(inner), subject),
            Form::Described(text, inner) => {
                let inner = self.check(inner, subject);
                emit!(self, (#inner || __t.described(#text)))
            }
            Form::Bare(expr) => self.bare(contract, expr, subject),
            Form::Compare(comparator, expr) => self.compare(contract, *comparator, expr, subject),
            Form::Relation(first, rest) => self.relation(contract, first, rest),
            Form::Range { .. } => {
                let bounds = compare::bounds(contract).into_iter();
                let bounds =
                    bounds.map(|(comparator, expr)| self.compare(contract, comparator, expr, subject)).collect();
                self.all(bounds)
            }
            Form::Sequence { kind, length, elements } => self.sequence(contract, *kind, length, elements, subject),
            Form::Tuple { length, items } => self.tuple(contract, length, items.as_deref(), subject),
            Form::Map { length, entry } => self.map(contract, length, entry.as_deref(), subject),
            Form::Array { axes, elements } => self.array(contract, axes.as_deref(), elements, subject),
            Form::Attr(attributes) => {
                let attributes = attributes.iter().map(|attribute| self.attribute(attribute, subject)).collect();
                self.all(attributes)
            }
            Form::TypeOf(inner) => self.type_of(inner, subject),
            Form::Instance(rust) => self.instance(contract, rust, subject),
            Form::Call { path, arguments } => self.call(contract, path, arguments, subject),
            Form::Matching(pattern) => self.matching(contract, pattern, subject),
            Form::Satisfying(function) => self.satisfying(contract, function, subject),
            Form::Converting(function, inner) => self.converting(contract, function, inner, subject),
            // Its calls are checked by the closure that takes its place.
            Form::Function { .. } => emit!(self, (!#view.is_none() || #view.fail(__t, #site))),
        }
    }

    /// Checks that the subject is of a class, given by the runtime's name for it.
    fn is(&mut self, subject: &Subject, class: &str, contract: &Contract) -> TokenStream {
        let (view, site, class) = (self.require(subject, class), site(contract.span), self.class(class));
        emit!(self, #view.is(__t, #site, #class))
    }

    fn class(&self, name: &str) -> TokenStream {
        let class = self.ident(&name.to_uppercase());
        emit!(self, __rt::Class::#class)
    }

    /// The subject's view, once the compiler has made sure that its type can match `form` or, in a
    /// branch, that its type says enough.
    fn require(&mut self, subject: &Subject, form: &str) -> TokenStream {
        let view = &subject.view;
        if subject.is_size && form == "number" {
            return emit!(self, #view);
        }
        if let (Some(positions), Some(position)) = (&mut self.positions, subject.position) {
            positions.need(position, Need::of(form));
            if subject.is_strict {
                positions.require(position, form);
            }
            return emit!(self, #view);
        }
        let function = self.ident(match form {
            _ if subject.is_strict => form,
            "none" => "known_or_optional",
            _ => "known",
        });
        emit!(self, __rt::expect::#function::of(#view))
    }

    fn all(&self, operands: Vec<TokenStream>) -> TokenStream {
        balanced(operands, &|left, right| emit!(self, (#left && #right))).unwrap_or_else(|| emit!(self, true))
    }
}

/// Joins operands into a tree of logarithmic depth, which the compiler walks without trouble.
fn balanced(
    mut operands: Vec<TokenStream>,
    join: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
) -> Option<TokenStream> {
    if operands.len() < 2 {
        return operands.pop();
    }
    let right = operands.split_off(operands.len() / 2);
    Some(join(balanced(operands, join)?, balanced(right, join)?))
}

/// See `Site` in the runtime.
fn site(span: ast::Span) -> Literal {
    Literal::usize_unsuffixed(span.start << 16 | span.end)
}

/// Whether a contract looks at its value, other than through the user's code.
fn needs_lens(contract: &Contract) -> bool {
    match &contract.form {
        Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Isolated(_) | Form::Described(..) => {
            contract.children().into_iter().any(needs_lens)
        }
        Form::Anything
        | Form::Nothing
        | Form::Relation(..)
        | Form::Attr(_)
        | Form::TypeOf(_)
        | Form::Function { .. } => false,
        Form::Call { .. } | Form::Matching(_) | Form::Satisfying(_) | Form::Converting(..) => false,
        _ => true,
    }
}
