//! Contracts to tokens. Each form becomes an expression of type `bool`.
//!
//! The output has these names in scope: `__rt`, the runtime's hidden module; `__x1` and `__l2`, a
//! value and the sight of it; and `__t`, the trace, if there is one.

/// `quote!`, pointing at the contract in hand.
macro_rules! emit {
    ($generator:expr, $($tokens:tt)*) => {{
        let span = $generator.span;
        quote::quote_spanned!(span=> $($tokens)*)
    }};
}

mod call;
mod callback;
mod captures;
mod compare;
mod containers;
mod describe;
mod elements;
mod instance;
mod logic;
mod name;
mod operand;
mod positions;
mod probes;
mod shapes;
mod statement;
mod test;
mod user_code;
mod values;
mod variables;

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{self, Contract, Form, Rust};
use contracts_grammar::__private::check::{Step, Uses};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};

pub use self::callback::{Callable, Layer, Wrapping, with_signature};
pub use self::containers::class_of;
use self::name::Bounds;
pub use self::operand::literal;
use self::positions::{Need, Position};
pub use self::statement::About;
use self::values::RustValue;
use self::variables::Variable;
use crate::contracts::Contracts;
use crate::forms::{Level, beside_none, is_container, is_describable, level_of};
use crate::fragment::{self, hygienic};
use crate::source::{Parameter, Source};

/// What the code round the contracts is like.
#[derive(Clone, Default)]
pub struct Context<'a> {
    pub function: Option<&'a Ident>,
    pub parameters: &'a [Parameter],
    /// What stands for `self`, in the invariants of a result.
    pub this: Option<Ident>,
    /// The function is a trait's method, so a bad result names the type.
    pub is_in_trait: bool,
    /// All the checks run after the body, as the invariants on exit do.
    pub is_after_body: bool,
    /// The checks on exit stand where a panic would point at the caller.
    pub exit_tracks_caller: bool,
    /// The function returns a boxed future, and so does a check on entry that leaves it.
    pub is_boxed_future: bool,
    /// Invariants may call the type's methods, which must not check them again.
    pub may_reenter: bool,
    /// Inside a named contract, whose user's variables are in `__scope`.
    pub is_named: bool,
}

pub struct Generator<'a> {
    contracts: &'a Contracts,
    context: Context<'a>,
    /// The step in hand.
    step: usize,
    span: Span,
    variables: Vec<Variable>,
    /// The `$values` that the code so far reads, and that have yet to be declared.
    values: Vec<RustValue>,
    /// Whether those are read after the body has started.
    keeps_values: bool,
    positions: Vec<Position>,
    /// Declarations of the temporaries that variables borrow.
    owners: TokenStream,
    bounds: Bounds,
    locals: usize,
}

/// The value that a contract is about, and how it is being checked.
#[derive(Clone)]
struct Subject {
    /// A reference to it. These two are single trees, which `quote!` copies much faster than streams.
    value: TokenTree,
    sight: TokenTree,
    /// `None` for a size, whose type needs no probe.
    position: Option<usize>,
    level: Level,
    /// What reports call it where it binds a variable.
    origin: String,
    /// A local that owns it, and that a variable may take it from.
    owner: Option<Ident>,
    /// It is an `Option` that the macro has put round the declared value.
    is_reached: bool,
    /// A type that can never match is an error, as it is outside `|` and `!`.
    is_strict: bool,
    /// Beside a `None` branch, the user's code gets what `Some` holds.
    is_beside_none: bool,
    is_repeated: bool,
    is_negated: bool,
    /// A failure is noted in `__t`.
    is_traced: bool,
}

impl<'a> Generator<'a> {
    pub fn new(contracts: &'a Contracts, context: Context<'a>) -> Self {
        Generator {
            variables: variables::choose_storage(contracts, context.is_named),
            contracts,
            context,
            step: 0,
            span: Span::mixed_site(),
            values: Vec::new(),
            keeps_values: false,
            positions: Vec::new(),
            owners: TokenStream::new(),
            bounds: Bounds::default(),
            locals: 0,
        }
    }

    /// Takes a step in hand, and gives its contract.
    fn select(&mut self, step: usize) -> &'a Contract {
        self.step = step;
        self.span = hygienic(self.source().span);
        let contract = &self.contracts.checks[self.step().check].contract;
        self.start_using_variables(contract);
        contract
    }

    fn step(&self) -> &'a Step {
        &self.contracts.plan.steps[self.step]
    }

    fn source(&self) -> &'a Source {
        &self.contracts.sources[self.step().check]
    }

    fn uses(&self) -> &'a Uses {
        &self.step().uses
    }

    fn ident(&self, name: &str) -> Ident {
        Ident::new(name, self.span)
    }

    fn local(&mut self, prefix: &str) -> Ident {
        self.locals += 1;
        self.ident(&format!("__{prefix}{}", self.locals))
    }

    fn rust(&self, rust: &Rust) -> TokenStream {
        let source = self.source();
        self.resolve(fragment::tokens(
            &rust.code,
            if source.is_invariant {
                self.span
            } else {
                source.span
            },
        ))
    }

    /// Lets the user's code see the parameters. An invariant sees only `self`.
    fn resolve(&self, code: TokenStream) -> TokenStream {
        let is_seen =
            |parameter: &&Parameter| !self.source().is_invariant || parameter.name == "self";
        let seen: Vec<&Ident> = self
            .context
            .parameters
            .iter()
            .filter(is_seen)
            .map(|parameter| &parameter.ident)
            .collect();
        fragment::resolve(code, &seen, self.context.this.as_ref())
    }

    fn check(&mut self, contract: &Contract, subject: &Subject) -> TokenStream {
        if subject.level == Level::Size
            && (is_container(contract) || level_of(contract) == Level::Axes)
        {
            // It never holds, but a size has no parts to say so with.
            let size = self.derived(subject, "the value");
            return self.on_value(contract, &size, &subject.value);
        }
        if subject.level != Level::Axes && level_of(contract) == Level::Axes {
            let axes = self.as_axes(subject);
            return self.check(contract, &axes);
        }
        if subject.is_traced
            && contract.form != Form::Anything
            && is_describable(contract, subject.level)
        {
            let holds = self.check(
                contract,
                &Subject {
                    is_traced: false,
                    ..subject.clone()
                },
            );
            let (before, explanation) = self.explanation(contract, subject);
            return self.after(before, emit!(self, (#holds || #explanation)));
        }
        if subject.level != Level::Size && self.can_decide(contract) {
            let Subject { value, sight, .. } = subject;
            let test = self.test(contract, Some(subject)).value;
            return emit!(self, #sight.is(#value, #test));
        }
        if let Some(others) = beside_none(contract) {
            return self.maybe(contract, others, subject);
        }
        match &contract.form {
            Form::Anything => emit!(self, true),
            Form::Nothing => emit!(self, false),
            Form::Type(word) => self.is(subject, word.class, contract),
            // Any value but a size has had a test, and every size is finite.
            Form::Finite => emit!(self, true),
            Form::Not(inner) => self.not(contract, inner, subject),
            Form::All(clauses) => {
                let clauses = clauses
                    .iter()
                    .map(|clause| self.check(clause, subject))
                    .collect();
                self.all(clauses)
            }
            Form::Any(_) | Form::Maybe(_) => self.any(contract, subject),
            Form::Isolated(inner) => self.isolated(inner, subject),
            Form::Described(text, inner) => {
                let inner = self.check(inner, subject);
                self.or_note(subject, inner, || emit!(self, __t.described(#text)))
            }
            Form::Bare(expr) => self.bare(contract, expr, subject),
            Form::Compare(..) | Form::Range { .. } => self.compare(contract, subject),
            Form::Relation(first, rest) => self.relation(contract, first, rest, subject),
            Form::Sequence {
                kind: ast::Sequence::Shape,
                length,
                elements,
            } => self.shape(contract, length, elements, subject),
            Form::Sequence { .. }
            | Form::Tuple { .. }
            | Form::Map { .. }
            | Form::Array { .. }
            | Form::Axes(_) => self.container(contract, subject),
            Form::Attr(attributes) => {
                let attributes = attributes
                    .iter()
                    .map(|attribute| self.attribute(attribute, subject))
                    .collect();
                self.all(attributes)
            }
            Form::TypeOf(inner) => self.type_of(inner, subject),
            Form::Instance(rust) => self.instance(contract, rust, subject),
            Form::Call { .. } | Form::Matching(_) | Form::Satisfying(_) => {
                self.call(contract, subject, None)
            }
            Form::Converting(function, inner) => {
                self.converting(contract, function, inner, subject)
            }
            // Its calls are checked by the closure that takes its place.
            Form::Function { .. } => {
                let Subject { value, sight, .. } = subject;
                self.or_fault(
                    subject,
                    emit!(self, #sight.target(#value).is_some()),
                    contract.span,
                    "Mismatch",
                )
            }
        }
    }

    fn is(&mut self, subject: &Subject, class: Class, contract: &Contract) -> TokenStream {
        self.need(subject, Need::Class(class));
        let Subject { value, sight, .. } = subject;
        let class = self.class(class);
        self.or_fault(
            subject,
            emit!(self, #sight.is(#value, #class)),
            contract.span,
            "Mismatch",
        )
    }

    /// Adds what notes a failure, if there is a trace.
    fn or_note(
        &self,
        subject: &Subject,
        holds: TokenStream,
        note: impl FnOnce() -> TokenStream,
    ) -> TokenStream {
        let Some(note) = subject.is_traced.then(note) else {
            return holds;
        };
        emit!(self, (#holds || #note))
    }

    /// `problem` is a variant of the runtime's `Problem`.
    fn or_fault(
        &self,
        subject: &Subject,
        holds: TokenStream,
        span: ast::Span,
        problem: &str,
    ) -> TokenStream {
        self.or_note(subject, holds, || self.fault(subject, span, problem))
    }

    /// The verdict `false`.
    fn fault(&self, subject: &Subject, span: ast::Span, problem: &str) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let site = self.site(span);
        let problem = self.ident(problem);
        if subject.is_traced {
            emit!(self, #sight.fault(#value, __t, #site, __rt::Problem::#problem))
        } else {
            emit!(self, false)
        }
    }

    /// `holds` is the verdict on a part of `whole`, to which the runtime's `step` leads.
    fn or_within(&self, whole: &Subject, holds: TokenStream, step: TokenStream) -> TokenStream {
        let Subject { value, sight, .. } = whole;
        self.or_note(
            whole,
            holds,
            || emit!(self, #sight.within(#value, __t, __rt::Step::#step)),
        )
    }

    fn site(&self, span: ast::Span) -> TokenStream {
        let [start, end] = [span.start, span.end].map(Literal::usize_unsuffixed);
        emit!(self, __rt::Site(#start, #end))
    }

    /// Whether the subject stands under an odd number of `!`, and so the verdict on what cannot be read.
    fn is_negated(&self, subject: &Subject) -> TokenStream {
        match (self.context.is_named, subject.is_negated) {
            (true, true) => emit!(self, !__is_negated),
            (true, false) => emit!(self, __is_negated),
            (false, is_negated) => emit!(self, #is_negated),
        }
    }

    /// An expression that runs some statements first.
    fn after(&self, statements: TokenStream, expression: TokenStream) -> TokenStream {
        if statements.is_empty() {
            expression
        } else {
            emit!(self, ({ #statements #expression }))
        }
    }

    fn all(&self, operands: Vec<TokenStream>) -> TokenStream {
        balanced(operands, &|left, right| emit!(self, (#left && #right)))
            .unwrap_or_else(|| emit!(self, true))
    }
}

/// Joins operands into a tree of logarithmic depth, which the compiler walks without trouble.
fn balanced<T>(mut operands: Vec<T>, join: &dyn Fn(T, T) -> T) -> Option<T> {
    if operands.len() < 2 {
        return operands.pop();
    }
    let right = operands.split_off(operands.len() / 2);
    Some(join(balanced(operands, join)?, balanced(right, join)?))
}
