//! A contract as the runtime's `Spec`, from which values are constructed.

use contracts_grammar::__private::ast::{Axis, Contract, Expr, ExprKind, Form, Rust, Sequence};
use contracts_grammar::__private::check::{Sort, Surroundings, mentions};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::recipe::{builder, declare, inputs_in};
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::forms::{comparisons, is_logic, links, may_be_name};
use crate::fragment::{self, hygienic};
use crate::generate::{Context, Generator, class_of, literal};
use crate::source::{Mode, Parameter, Setting, Source, Target};

macro_rules! code {
    ($specifier:expr, $($tokens:tt)*) => {{
        let span = hygienic($specifier.source.span);
        quote_spanned!(span=> $($tokens)*)
    }};
}

pub(super) struct Specifier<'a> {
    contracts: &'a Contracts,
    parameters: &'a [Parameter],
    source: &'a Source,
    /// Whether other names in it are followed. A name for a type may use itself.
    follows_names: bool,
    /// The arms of a `match` on the runtime's `Question`.
    pub answers: TokenStream,
    questions: usize,
}

/// The `impl` that lets values be constructed from a named contract.
pub fn specify_name(
    contracts: &Contracts,
    name: &Ident,
    sizes: &[String],
    has_type: bool,
) -> TokenStream {
    let mut specifier = Specifier {
        follows_names: !has_type,
        ..Specifier::new(contracts, &[], &contracts.sources[0])
    };
    let spec = specifier.whole(0);
    let variables = contracts.plan.variables.iter();
    let others = variables
        .map(|(variable, _)| variable)
        .filter(|variable| !sizes.iter().any(|size| size == variable));
    code!(specifier, impl __rt::inputs::Specified for #name {
        fn spec() -> (&'static [&'static __rt::str], &'static [&'static __rt::str], __rt::inputs::Spec) {
            (&[#(#sizes),*], &[#(#others),*], #spec)
        }
    })
}

/// Whether a value that is constructed for a contract may still fail it, other than in its parts.
fn needs_filter(contract: &Contract) -> bool {
    let is_opaque = |form: &Form| {
        matches!(
            form,
            Form::Call { .. }
                | Form::Matching(_)
                | Form::Satisfying(_)
                | Form::Converting(..)
                | Form::Attr(_)
                | Form::Not(_)
        )
    };
    let in_sizes = contract
        .sizes()
        .into_iter()
        .any(|size| size.contains(&is_opaque));
    is_opaque(&contract.form)
        || in_sizes
        || is_logic(contract) && contract.children().into_iter().any(needs_filter)
}

impl<'a> Specifier<'a> {
    pub fn new(contracts: &'a Contracts, parameters: &'a [Parameter], source: &'a Source) -> Self {
        Specifier {
            contracts,
            parameters,
            source,
            follows_names: true,
            answers: TokenStream::new(),
            questions: 0,
        }
    }

    /// The spec of one of the contracts, on its parameter.
    pub fn whole(&mut self, index: usize) -> TokenStream {
        self.source = &self.contracts.sources[index];
        let contract = &self.contracts.checks[index].contract;
        let place = self.source.place_text();
        let ty = self
            .source
            .parameter()
            .filter(|_| place.is_empty() && !self.source.on_exit)
            .map(|parameter| parameter.ty.to_token_stream());
        let spec = self.part(contract, ty.as_ref());
        let (variant, anything) = (
            |name: &str, inner: TokenStream| self.boxed(name, &inner),
            self.variant("Opaque"),
        );
        let matrix = |rows: &TokenStream, columns: &TokenStream| {
            variant(
                "Shape",
                code!(
                    self,
                    __rt::inputs::Spec::Axes(
                        __rt::inputs::vec![__rt::inputs::Axis::One(#rows), __rt::inputs::Axis::One(#columns)]
                    )
                ),
            )
        };
        match (
            place.as_str(),
            place.get(1..).and_then(|field| field.parse::<usize>().ok()),
        ) {
            ("", _) => spec,
            (".len()", _) => variant("Length", spec),
            (".shape()" | ".dim()", _) => variant("Shape", spec),
            (".nrows()", _) => matrix(&spec, &anything),
            (".ncols()", _) => matrix(&anything, &spec),
            (_, Some(field)) => {
                code!(self, __rt::inputs::Spec::Field(#field, __rt::Box::new(#spec)))
            }
            // Its sizes still count as sizes.
            _ if self.source.on_exit => spec,
            _ => anything,
        }
    }

    fn variant(&self, name: &str) -> TokenStream {
        let name = Ident::new(name, hygienic(self.source.span));
        code!(self, __rt::inputs::Spec::#name)
    }

    fn boxed(&self, name: &str, inner: &TokenStream) -> TokenStream {
        let variant = self.variant(name);
        code!(self, #variant(__rt::Box::new(#inner)))
    }

    fn joined(&self, name: &str, parts: &[TokenStream]) -> TokenStream {
        let variant = self.variant(name);
        code!(self, #variant(__rt::inputs::vec![#(#parts),*]))
    }

    /// The whole contract on one value of the type `ty`, which is drawn again if its filter rejects it.
    fn part(&mut self, contract: &Contract, ty: Option<&TokenStream>) -> TokenStream {
        let spec = self.spec(contract, ty);
        match ty
            .filter(|_| needs_filter(contract))
            .and_then(|ty| self.filter(contract, ty))
        {
            Some(filter) => self.joined("All", &[spec, filter]),
            None => spec,
        }
    }

    fn spec(&mut self, contract: &Contract, ty: Option<&TokenStream>) -> TokenStream {
        let mut each = |parts: Vec<&Contract>| {
            parts
                .into_iter()
                .map(|part| self.spec(part, ty))
                .collect::<Vec<_>>()
        };
        match &contract.form {
            Form::Anything | Form::All(_) | Form::Described(..) | Form::Nothing | Form::Any(_) => {
                let parts = each(contract.children());
                self.joined(
                    if matches!(contract.form, Form::Nothing | Form::Any(_)) {
                        "Any"
                    } else {
                        "All"
                    },
                    &parts,
                )
            }
            Form::Maybe(inner) => {
                let inner = self.spec(inner, ty);
                self.joined("Any", &[self.class("None"), inner])
            }
            Form::Not(inner) => {
                let inner = self.spec(inner, None);
                self.boxed("Not", &inner)
            }
            Form::Isolated(inner) => {
                let names = mentions(inner).into_iter().map(|(name, ..)| name);
                let inner = self.spec(inner, ty);
                code!(self, __rt::inputs::Spec::Local(__rt::inputs::vec![#(__rt::Into::into(#names)),*], __rt::Box::new(#inner)))
            }
            Form::Type(word) => self.class(&format!("{:?}", word.class)),
            Form::Finite => self.variant("Finite"),
            Form::Bare(Expr {
                kind: ExprKind::Variable(name),
                ..
            }) => {
                code!(self, __rt::inputs::Spec::Bind(__rt::Into::into(#name)))
            }
            Form::Bare(expr) if expr.type_name().is_some() => self.variant("Opaque"),
            Form::Bare(_) | Form::Compare(..) | Form::Range { .. } => {
                let mut compare = |(comparator, expr)| {
                    let comparator = self.word(&comparator);
                    let term = self.term(expr);
                    code!(self, __rt::inputs::Spec::Compare(__rt::Comparator::#comparator, #term))
                };
                let parts: Vec<_> = comparisons(contract)
                    .into_iter()
                    .map(&mut compare)
                    .collect();
                self.joined("All", &parts)
            }
            Form::Relation(first, rest) => {
                let mut relate = |(left, comparator, right)| {
                    let left = self.term(left);
                    let comparator = self.word(&comparator);
                    let right = self.term(right);
                    code!(self, __rt::inputs::Spec::Relate(__rt::inputs::Relation(#left, __rt::Comparator::#comparator, #right)))
                };
                let parts: Vec<_> = links(first, rest).into_iter().map(&mut relate).collect();
                self.joined("All", &parts)
            }
            Form::Call { path, arguments } if self.follows_names && may_be_name(path) => {
                self.name(path, arguments)
            }
            Form::Axes(axes) => self.axes(axes),
            Form::Sequence { .. } | Form::Tuple { .. } | Form::Map { .. } | Form::Array { .. } => {
                self.container(contract, ty)
            }
            _ => self.variant("Opaque"),
        }
    }

    fn word(&self, variant: &dyn std::fmt::Debug) -> Ident {
        Ident::new(&format!("{variant:?}"), hygienic(self.source.span))
    }

    fn class(&self, name: &str) -> TokenStream {
        let name = Ident::new(name, hygienic(self.source.span));
        code!(self, __rt::inputs::Spec::Is(__rt::Class::#name))
    }

    fn container(&mut self, contract: &Contract, ty: Option<&TokenStream>) -> TokenStream {
        let field = |index: usize| {
            let rest = (0..index).fold(ty?.clone(), |ty, _| code!(self, __rt::inputs::Rest<#ty>));
            Some(code!(self, __rt::inputs::First<#rest>))
        };
        let (fields, mut parts): (Vec<_>, _) = (
            (0..contract.children().len() + 1).map(field).collect(),
            vec![self.class(&format!("{:?}", class_of(contract)))],
        );
        let sizes = contract.sizes();
        let contents = contract.children().split_off(contract.sizes().len());
        let mut inside = match contract.axes() {
            Some(axes) => vec![("Shape", self.axes(axes))],
            None => sizes
                .into_iter()
                .map(|length| ("Length", self.spec(length, None)))
                .collect(),
        };
        match &contract.form {
            Form::Sequence {
                kind: Sequence::Shape,
                ..
            } => {
                let mut shape: Vec<_> = inside
                    .drain(..)
                    .map(|(name, rank)| self.boxed(name, &rank))
                    .collect();
                shape.extend(contents.into_iter().map(|lengths| self.spec(lengths, None)));
                inside.push(("Shape", self.joined("All", &shape)));
            }
            Form::Sequence {
                kind: Sequence::Bytes,
                ..
            } => inside.push(("Each", self.class("Uint8"))),
            Form::Tuple { .. } => {
                for (index, item) in contents.into_iter().enumerate() {
                    let item = self.part(item, fields[index].as_ref());
                    parts.push(
                        code!(self, __rt::inputs::Spec::Field(#index, __rt::Box::new(#item))),
                    );
                }
            }
            _ => {
                for ((name, content), ty) in
                    ["Each", "Values"].into_iter().zip(contents).zip(&fields)
                {
                    inside.push((name, self.part(content, ty.as_ref())));
                }
            }
        }
        parts.extend(inside.iter().map(|(name, inner)| self.boxed(name, inner)));
        self.joined("All", &parts)
    }

    fn axes(&mut self, axes: &[Axis]) -> TokenStream {
        let mut axis = |axis: &Axis| match axis {
            Axis::One(size) => {
                let size = self.spec(size, None);
                code!(self, __rt::inputs::Axis::One(#size))
            }
            Axis::Run {
                name: Some(name), ..
            } => {
                code!(self, __rt::inputs::Axis::Run(__rt::Some(__rt::Into::into(#name))))
            }
            Axis::Run { name: None, .. } => code!(self, __rt::inputs::Axis::Run(__rt::None)),
        };
        let axes: Vec<_> = axes.iter().map(&mut axis).collect();
        self.joined("Axes", &axes)
    }

    /// For a predicate, the stand-in gives a spec that says nothing.
    fn name(&mut self, path: &Rust, arguments: &[Option<Expr>]) -> TokenStream {
        let mut argument =
            |argument: &Option<Expr>| match argument.as_ref().map(|expr| self.term(expr)) {
                Some(term) => code!(self, __rt::Some(#term)),
                None => code!(self, __rt::None),
            };
        let arguments: Vec<_> = arguments.iter().map(&mut argument).collect();
        let (name, shared) = (
            fragment::tokens(&path.code, hygienic(self.source.span)),
            self.contracts.plan.variables.iter().map(|(name, _)| name),
        );
        let spec = code!(self, { use __rt::fallback::*; use #name as __Name; <__Name as __rt::inputs::Specified>::spec() });
        code!(self, __rt::inputs::Spec::named(#spec, &[#(#arguments),*], &[#(#shared),*]))
    }

    fn term(&mut self, expr: &Expr) -> TokenStream {
        let known = |specifier: &Self, value: TokenStream| code!(specifier, __rt::inputs::Term::Known(__rt::inputs::Known::of(#value)));
        let apply = |specifier: &Self, left: TokenStream, operator: Ident, right: TokenStream| code!(specifier, __rt::inputs::Term::Apply(__rt::Box::new(#left), __rt::Operator::#operator, __rt::Box::new(#right)));
        let span = hygienic(self.source.span);
        match (literal(expr, span), &expr.kind) {
            (Some(literal), _) => known(self, literal),
            (_, ExprKind::Scoped { rust, .. }) => self.rust_value(rust),
            (_, ExprKind::Negate(inner)) => {
                let inner = self.term(inner);
                apply(
                    self,
                    known(self, code!(self, 0)),
                    Ident::new("Subtract", span),
                    inner,
                )
            }
            (_, ExprKind::Power(base, exponent)) => {
                let base = self.term(base);
                let exponent = self.term(exponent);
                apply(self, base, Ident::new("Power", span), exponent)
            }
            (_, ExprKind::Chain(first, rest)) => {
                rest.iter()
                    .fold(self.term(first), |left, (operator, right)| {
                        let right = self.term(right);
                        apply(self, left, self.word(operator), right)
                    })
            }
            _ => {
                let name = expr.variable();
                code!(self, __rt::inputs::Term::Variable(__rt::Into::into(#name)))
            }
        }
    }

    /// An input is a variable. What reads no input is read at once, and the rest when its inputs have been made.
    fn rust_value(&mut self, rust: &Rust) -> TokenStream {
        let inputs = inputs_in(&rust.code, self.parameters);
        let names: Vec<String> = inputs
            .iter()
            .map(|&index| format!("${}", self.parameters[index].name))
            .collect();
        if let [name] = &names[..]
            && name[1..] == *rust.code.trim().trim_start_matches("r#")
        {
            return code!(self, __rt::inputs::Term::Variable(__rt::Into::into(#name)));
        }
        let idents: Vec<&Ident> = self
            .parameters
            .iter()
            .map(|parameter| &parameter.ident)
            .collect();
        let expression = fragment::resolve(
            fragment::tokens(&rust.code, self.source.span),
            &idents,
            None,
        );
        let known = code!(self, match &(#expression) { __value => __rt::inputs::Known::of(__rt::View(__rt::probe(__value).peel().lens::<()>(), __value)) });
        if inputs.is_empty() {
            return code!(self, __rt::inputs::Term::Known(#known));
        }
        let number = self.next_question();
        let inputs = declare(self.parameters, inputs);
        self.answers.extend(code!(self, __rt::inputs::Question::Computed(#number) => { #inputs __rt::Some(__rt::inputs::Reply::Value(#known)) }));
        code!(self, __rt::inputs::Term::Computed(#number, &[#(#names),*]))
    }

    fn next_question(&mut self) -> usize {
        self.questions += 1;
        self.questions
    }

    /// Checks a part of a contract on its own. It gets its sizes from the lengths of some lists before it.
    fn filter(&mut self, contract: &Contract, ty: &TokenStream) -> Option<TokenStream> {
        let mut variables: Vec<(&str, Sort)> = mentions(contract)
            .into_iter()
            .map(|(name, _, sort)| (name, sort))
            .collect();
        variables.sort_unstable_by_key(|(name, _)| *name);
        variables.dedup();
        let names: Vec<&str> = variables
            .iter()
            .map(|&(name, sort)| (sort == Sort::Size).then_some(name))
            .collect::<Option<_>>()?;
        let lists: String = names.iter().map(|name| format!("list[{name}],")).collect();
        let text = format!("tuple({lists}({contract}))");
        let source = Source::new(text, self.source.span, Target::Value(None), Mode::DEFAULT);
        let alone = Contracts::new(
            vec![source],
            &Surroundings::default(),
            Setting::Borrowing,
            &mut Errors::default(),
        )?;

        let mut generator = Generator::new(
            &alone,
            Context {
                parameters: self.parameters,
                ..Context::default()
            },
        );
        let holds = generator.boolean();
        let mut inputs = Vec::new();
        fragment::walk(contract, &mut |rust, _| {
            inputs.extend(inputs_in(&rust.code, self.parameters))
        });
        let number = self.next_question();
        let inputs = declare(self.parameters, inputs);
        let declarations = generator.declare_all();
        let builder = builder(ty);
        self.answers
            .extend(code!(self, __rt::inputs::Question::Filter(#number) => {
                #inputs #declarations
                let __value = &(#(__made.size(#names)?,)* __made.candidate(#builder)?,);
                __rt::Some(__rt::inputs::Reply::Holds({ #holds }))
            }));
        Some(code!(self, __rt::inputs::Spec::Filter(#number)))
    }
}
