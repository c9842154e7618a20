//! A lowered contract as the runtime's `Spec`, from which values are constructed.

use contracts_grammar::__private::hir::{
    Axis, Bound, Call, Class, Comparator, Expr, ExprKind, Kind, Level, Node, Part, Rust, Shape,
    Sort,
};
use contracts_grammar::__private::resolve::Stage;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::entries::{Entries, builder_of_type};
use super::support::{Support, depth};
use crate::contracts::Contracts;
use crate::fragment::{self, hygienic};
use crate::generate::{
    Context, Writer, boolean, class_path, comparator_path, describe_expression, literal,
};
use crate::source::Source;

macro_rules! code {
    ($specifier:expr, $($tokens:tt)*) => {{
        let span = $specifier.span();
        quote_spanned!(span=> $($tokens)*)
    }};
}

/// How the spec of a name is found. A predicate has none, and the macro cannot tell the two apart.
pub enum Names<'w, 'a> {
    /// From the type of its call in the checks on entry, which this writer will write.
    FromCalls(&'w mut Writer<'a>),
    /// By importing it as a type. A function of a type cannot be imported, so of the longer paths
    /// this serves only those that are listed as names.
    Imported(&'w [String]),
    /// Not at all. A name for a type may use itself.
    Ignored,
}

pub struct Specifier<'w, 'a> {
    pub contracts: &'a Contracts,
    pub step: usize,
    pub entries: &'w Entries,
    pub names: Names<'w, 'a>,
    pub support: &'w mut Support,
}

/// The `impl` that lets values be constructed from a named contract.
pub fn specify_name<'a>(
    contracts: &'a Contracts,
    name: &Ident,
    sizes: &[String],
    names: Names<'_, 'a>,
) -> TokenStream {
    let mut specifier = Specifier {
        contracts,
        step: 0,
        entries: &Entries::default(),
        names,
        support: &mut Support::default(),
    };
    let spec = specifier.of_key();
    let all = contracts.variables.iter().map(|declared| &declared.name);
    let others = all.filter(|variable| !sizes.contains(variable));
    code!(specifier, impl __rt::inputs::Specified for #name {
        fn spec() -> __rt::inputs::NamedSpec {
            __rt::inputs::NamedSpec { parameters: &[#(#sizes),*], other_variables: &[#(#others),*], spec: #spec }
        }
    })
}

/// Whether a value that is constructed for a node may still fail it, other than in its parts.
fn needs_filter(node: &Node) -> bool {
    match &node.kind {
        Kind::Call(_) | Kind::Matching(_) | Kind::Satisfying(_) | Kind::Not(_) => true,
        Kind::Part { part, inner } => match part {
            Part::Converted(_) | Part::Member { .. } => true,
            Part::Length | Part::Rank | Part::SizeAsValue => needs_filter(inner),
            Part::AxisList | Part::Type => false,
        },
        Kind::All(_)
        | Kind::Any(_)
        | Kind::Optional(_)
        | Kind::Isolated(_)
        | Kind::Described { .. }
        | Kind::Shape(_)
        | Kind::AsAxes(_) => node.kind.children().into_iter().any(needs_filter),
        Kind::Anything
        | Kind::Nothing
        | Kind::Type(_)
        | Kind::Finite
        | Kind::Compare { .. }
        | Kind::Relate { .. }
        | Kind::Bind(_)
        | Kind::Solve { .. }
        | Kind::Container(_)
        | Kind::ItemsAre(_)
        | Kind::Each { .. }
        | Kind::Fields(_)
        | Kind::Entries { .. }
        | Kind::Instance(_)
        | Kind::Function { .. } => false,
    }
}

impl<'a> Specifier<'_, 'a> {
    fn source(&self) -> &'a Source {
        &self.contracts.steps[self.step].source
    }

    fn span(&self) -> Span {
        hygienic(self.source().span)
    }

    /// The spec of the step's contract, on the parameter that its key starts from.
    pub fn of_key(&mut self) -> TokenStream {
        let source = self.source();
        let contract = &self.contracts.steps[self.step].contract;
        let place = source.place_text();
        let mut ty = None;
        let input = source
            .parameter()
            .and_then(|own| self.entries.position(&own.name))
            .filter(|_| source.stage == Stage::Entry);
        if let Some(parameter) = input.map(|index| &self.entries.parameters[index])
            && place.is_empty()
            && self.entries.strategy(&parameter.name).is_none()
        {
            ty = Some(parameter.ty.to_token_stream());
        }
        let spec = self.filtered(contract, ty.as_ref());
        let on_input = self.through_place(&place, &spec);
        let (Some(index), false) = (input, place.is_empty()) else {
            return on_input;
        };
        let question = self
            .support
            .outline(self.entries, index, &source.place, depth(contract));
        let on_place = code!(self, __rt::inputs::Spec::Place(#question, __rt::Box::new(#spec)));
        self.joined("All", &[on_place, on_input])
    }

    /// What the `spec` of a place such as `.len()` says of the whole, if that is a type of std or ndarray.
    fn through_place(&self, place: &str, spec: &TokenStream) -> TokenStream {
        let opaque = code!(self, __rt::inputs::Spec::Opaque);
        let matrix = |rows: &TokenStream, columns: &TokenStream| {
            let axes = [
                code!(self, __rt::inputs::Axis::One(#rows)),
                code!(self, __rt::inputs::Axis::One(#columns)),
            ];
            self.boxed("Shape", &self.joined("Axes", &axes))
        };
        match place {
            "" => spec.clone(),
            ".len()" => self.boxed("Length", spec),
            ".shape()" | ".dim()" => self.boxed("Shape", spec),
            ".nrows()" => matrix(spec, &opaque),
            ".ncols()" => matrix(&opaque, spec),
            _ => match place[1..].parse() {
                Ok(index) => self.field(index, spec),
                // Its sizes still count as sizes.
                Err(_) if self.source().stage == Stage::Exit => spec.clone(),
                Err(_) => opaque,
            },
        }
    }

    /// The whole contract on one value of the type `ty`, which is drawn again if its filter rejects it.
    fn filtered(&mut self, node: &Node, ty: Option<&TokenStream>) -> TokenStream {
        let spec = self.spec(node, ty);
        if let Some(ty) = ty
            && needs_filter(node)
            && let Some(filter) = self.filter(node, ty)
        {
            return self.joined("All", &[spec, filter]);
        }
        spec
    }

    /// `ty` is the value's type, if its parts can have filters.
    fn spec(&mut self, node: &Node, ty: Option<&TokenStream>) -> TokenStream {
        match &node.kind {
            Kind::Anything => self.joined("All", &[]),
            Kind::Nothing => self.joined("Any", &[]),
            Kind::Type(class) | Kind::Container(class) => self.is(*class),
            Kind::Finite => code!(self, __rt::inputs::Spec::Finite),
            Kind::Not(inner) => self.around("Not", inner),
            Kind::All(clauses) => self.list("All", clauses, ty),
            Kind::Any(branches) => self.list("Any", branches, ty),
            Kind::Optional(inner) => {
                let inner = self.spec(inner, ty);
                self.joined("Any", &[self.is(Class::None), inner])
            }
            Kind::Isolated(inner) => {
                let names = inner.variables().into_iter().map(|variable| &variable.name);
                let inner = self.spec(inner, ty);
                code!(self, __rt::inputs::Spec::local(&[#(#names),*], #inner))
            }
            Kind::Described { inner, .. } | Kind::AsAxes(inner) => self.spec(inner, ty),
            Kind::Compare {
                comparator, bound, ..
            } => self.compare(*comparator, bound),
            Kind::Solve { size, .. } => self.compare(Comparator::Eq, size),
            Kind::Bind(variable) => self.bind(&variable.name),
            Kind::Relate {
                left,
                comparator,
                right,
            } => {
                let left = self.term(left);
                let right = self.term(right);
                let comparator = comparator_path(self.span(), *comparator);
                code!(self, __rt::inputs::Spec::Relate(__rt::inputs::Relation { left: #left, comparator: #comparator, right: #right }))
            }
            Kind::ItemsAre(class) => self.boxed("Each", &self.is(*class)),
            Kind::Shape(shape) if node.nesting.level == Level::Axes => self.axes(shape),
            Kind::Shape(shape) => {
                let axes = self.axes(shape);
                self.joined("All", &[self.is(Class::Array), self.boxed("Shape", &axes)])
            }
            Kind::Each { inner, .. } => {
                let inner = self.on_part(inner, ty, 0);
                self.boxed("Each", &inner)
            }
            Kind::Fields(items) => {
                let mut fields = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    let item = self.on_part(item, ty, index);
                    fields.push(self.field(index, &item));
                }
                self.joined("All", &fields)
            }
            Kind::Entries { key, value } => {
                let key = self.on_part(key, ty, 0);
                let value = self.on_part(value, ty, 1);
                self.joined(
                    "All",
                    &[self.boxed("Each", &key), self.boxed("Values", &value)],
                )
            }
            Kind::Part { part, inner } => self.derived(part, inner),
            Kind::Call(call) => self.name(node, call),
            Kind::Instance(_) | Kind::Matching(_) | Kind::Satisfying(_) | Kind::Function { .. } => {
                code!(self, __rt::inputs::Spec::Opaque)
            }
        }
    }

    fn derived(&mut self, part: &Part, inner: &Node) -> TokenStream {
        match part {
            Part::Length => self.around("Length", inner),
            Part::Rank => {
                let length = self.around("Length", inner);
                self.boxed("Shape", &length)
            }
            Part::AxisList => self.around("Shape", inner),
            Part::SizeAsValue => self.spec(inner, None),
            Part::Type | Part::Converted(_) | Part::Member { .. } => {
                code!(self, __rt::inputs::Spec::Opaque)
            }
        }
    }

    /// For an element, a key or a field. `index` counts the types in the runtime's `Parts`.
    fn on_part(&mut self, node: &Node, whole: Option<&TokenStream>, index: usize) -> TokenStream {
        let Some(mut rest) = whole.cloned() else {
            return self.spec(node, None);
        };
        for _ in 0..index {
            rest = code!(self, __rt::inputs::Rest<#rest>);
        }
        self.filtered(node, Some(&code!(self, __rt::inputs::First<#rest>)))
    }

    fn around(&mut self, variant: &str, inner: &Node) -> TokenStream {
        let inner = self.spec(inner, None);
        self.boxed(variant, &inner)
    }

    fn list(&mut self, variant: &str, nodes: &[Node], ty: Option<&TokenStream>) -> TokenStream {
        let specs: Vec<TokenStream> = nodes.iter().map(|node| self.spec(node, ty)).collect();
        self.joined(variant, &specs)
    }

    fn boxed(&self, variant: &str, inner: &TokenStream) -> TokenStream {
        let variant = Ident::new(variant, self.span());
        code!(self, __rt::inputs::Spec::#variant(__rt::Box::new(#inner)))
    }

    fn joined(&self, variant: &str, parts: &[TokenStream]) -> TokenStream {
        let variant = Ident::new(variant, self.span());
        code!(self, __rt::inputs::Spec::#variant(__rt::inputs::vec![#(#parts),*]))
    }

    fn field(&self, index: usize, inner: &TokenStream) -> TokenStream {
        code!(self, __rt::inputs::Spec::Field(#index, __rt::Box::new(#inner)))
    }

    fn is(&self, class: Class) -> TokenStream {
        let class = class_path(self.span(), class);
        code!(self, __rt::inputs::Spec::Is(#class))
    }

    fn bind(&self, variable: &str) -> TokenStream {
        code!(self, __rt::inputs::Spec::Bind(__rt::inputs::Key::Variable(#variable)))
    }

    fn compare(&mut self, comparator: Comparator, bound: &Expr) -> TokenStream {
        // Inputs are not made in the order in which they are checked, so any use may be the first.
        if let Some(variable) = bound.as_variable()
            && comparator == Comparator::Eq
            && variable.bound == Bound::Yes
        {
            return self.bind(&variable.name);
        }
        let comparator = comparator_path(self.span(), comparator);
        let bound = self.term(bound);
        code!(self, __rt::inputs::Spec::Compare(#comparator, #bound))
    }

    fn axes(&mut self, shape: &Shape) -> TokenStream {
        let mut axes = Vec::new();
        for axis in &shape.axes {
            axes.push(match axis {
                Axis::One(size) => {
                    let size = self.spec(size, None);
                    code!(self, __rt::inputs::Axis::One(#size))
                }
                Axis::Run(Some(run)) => {
                    let name = &run.name;
                    code!(self, __rt::inputs::Axis::Run(__rt::Some(#name)))
                }
                Axis::Run(None) => code!(self, __rt::inputs::Axis::Run(__rt::None)),
            });
        }
        self.joined("Axes", &axes)
    }

    fn name(&mut self, node: &Node, call: &Call) -> TokenStream {
        let span = self.span();
        let path = &call.path.code;
        let named = match &mut self.names {
            Names::FromCalls(writer) => {
                let slot = writer.watch_call(self.step, node.span);
                self.support
                    .slots
                    .extend(quote_spanned!(span=> let #slot = __rt::NameSlot::EMPTY;));
                quote_spanned!(span=> #slot.spec())
            }
            // For a predicate, the fallback gives a spec that says nothing.
            Names::Imported(names) if !path.contains("::") || names.contains(path) => {
                let path = fragment::tokens(path, span);
                quote_spanned!(span=> { use __rt::fallback::*; use #path as __Name; <__Name as __rt::inputs::Specified>::spec() })
            }
            Names::Imported(_) | Names::Ignored => return self.unknown_name(call),
        };
        let mut arguments = Vec::new();
        for argument in &call.arguments {
            arguments.push(match argument.as_ref().map(|expr| self.term(expr)) {
                Some(term) => code!(self, __rt::Some(#term)),
                None => code!(self, __rt::None),
            });
        }
        let shared = self
            .contracts
            .variables
            .iter()
            .map(|declared| &declared.name);
        code!(self, #named.used_with(&[#(#arguments),*], &[#(#shared),*]))
    }

    /// On exit a spec only says which numbers stay small, and any argument of a name may be a size.
    fn unknown_name(&mut self, call: &Call) -> TokenStream {
        let mut clauses = vec![code!(self, __rt::inputs::Spec::Opaque)];
        if self.source().stage == Stage::Exit {
            for argument in call.arguments.iter().flatten() {
                let size = self.compare(Comparator::Eq, argument);
                clauses.push(self.boxed("Length", &size));
            }
        }
        self.joined("All", &clauses)
    }

    fn term(&mut self, expr: &Expr) -> TokenStream {
        match &expr.kind {
            ExprKind::Literal(value) => {
                let value = literal(value, self.span());
                code!(self, __rt::inputs::Term::Known(__rt::inputs::Known::of(#value)))
            }
            ExprKind::Variable(variable) => {
                let name = &variable.name;
                code!(self, __rt::inputs::Term::Read(__rt::inputs::Key::Variable(#name)))
            }
            ExprKind::Rust { code, .. } => self.rust_value(code),
            ExprKind::Negate(_) | ExprKind::Chain { .. } => self.arithmetic(expr),
        }
    }

    /// It has the description that a report would, and a term for each name that this reads.
    fn arithmetic(&mut self, expr: &Expr) -> TokenStream {
        let text = &self.source().text;
        let mut operands = Vec::new();
        expr.walk_operands(&mut |operand| {
            if !matches!(operand.kind, ExprKind::Literal(_)) {
                let name = operand.span.text_in(text);
                let term = self.term(operand);
                operands.push(code!(self, (#name, #term)));
            }
        });
        let description = describe_expression(expr, text);
        let description = description.as_str();
        code!(self, __rt::inputs::Term::Arithmetic { expr: #description, operands: __rt::inputs::vec![#(#operands),*] })
    }

    /// What reads no input is read at once, and the rest when its inputs have been made.
    fn rust_value(&mut self, rust: &Rust) -> TokenStream {
        let inputs = self.entries.read_by(&rust.code);
        let names: Vec<&str> = inputs
            .iter()
            .map(|&index| self.entries.parameters[index].name.as_str())
            .collect();
        if let [name] = names[..]
            && name == rust.code.trim().trim_start_matches("r#")
        {
            return code!(self, __rt::inputs::Term::Read(__rt::inputs::Key::Input(#name)));
        }
        let expression = self
            .entries
            .resolve(fragment::tokens(&rust.code, self.source().span));
        let known = code!(self, match &(#expression) {
            __value => __rt::inputs::Known::of(__rt::View(__rt::probe(__value).peel().follow().lens::<()>(), __value)),
        });
        if inputs.is_empty() {
            return code!(self, __rt::inputs::Term::Known(#known));
        }
        let inputs = self.entries.declare(inputs);
        let question = self.support.answer(
            "Computed",
            &code!(self, #inputs __rt::Some(__rt::inputs::Reply::Value(#known))),
        );
        code!(self, __rt::inputs::Term::Computed { question: #question, inputs: &[#(#names),*] })
    }

    /// Checks one node on its own, with its sizes as they have been drawn. A node with any other
    /// sort of variable is left to the check of all the inputs.
    fn filter(&mut self, node: &Node, ty: &TokenStream) -> Option<TokenStream> {
        let variables = node.variables();
        if variables.iter().any(|variable| variable.sort != Sort::Size) {
            return None;
        }
        let context = Context {
            sizes_are_given: true,
            ..self.entries.context()
        };
        let mut writer = Writer::new(self.contracts, context);
        writer.select(self.step);
        let holds = boolean(&mut writer, node);

        let mut sizes = writer.declare_all();
        for variable in variables {
            let local = writer.variable_ident(&variable.name);
            let name = &variable.name;
            sizes.extend(code!(self, #local = __made.size(#name)?;));
        }
        let read = fragment::rust_in(node)
            .into_iter()
            .flat_map(|(rust, _)| self.entries.read_by(&rust.code));
        let inputs = self.entries.declare(read);
        let builder = builder_of_type(ty);
        let body = code!(self,
            #inputs #sizes
            let __value = &__made.candidate(#builder)?;
            __rt::Some(__rt::inputs::Reply::Holds({ #holds }))
        );
        let question = self.support.answer("Filter", &body);
        Some(code!(self, __rt::inputs::Spec::Filter(#question)))
    }
}
