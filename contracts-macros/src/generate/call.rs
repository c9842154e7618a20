//! The forms that ask Rust code for the verdict: predicates, named contracts, `satisfying` and `matching`.

use contracts_grammar::__private::hir::{
    Bound, Call, Expr, ExprKind, Kind, Level, Literal, Node, Rust, Sort, Variable,
};
use contracts_grammar::__private::resolve::Turn;
use contracts_grammar::__private::similar_keyword;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::captures::scope;
use super::needs::Strictness;
use super::operand::{number, passed_value};
use super::subject::{Home, Subject};
use super::test::KnownPredicate;
use super::tokens::{all_of, yes_or_no};
use super::values::{Reading, Role, RustValue};
use super::writer::Writer;
use crate::contracts::Step;
use crate::fragment;

/// How many steps a probe for a named contract may take. See the runtime's `inspect::survey`.
const SURVEY_STEPS: usize = 18;

/// What gives the verdict.
#[derive(Clone, Copy)]
pub enum Judge<'n> {
    Name(&'n Call),
    Pattern(&'n Rust),
    Function(&'n Rust),
}

impl<'n> Judge<'n> {
    pub fn of(node: &'n Node) -> Option<Self> {
        match &node.kind {
            Kind::Call(call) => Some(Judge::Name(call)),
            Kind::Matching(pattern) => Some(Judge::Pattern(pattern)),
            Kind::Satisfying(function) => Some(Judge::Function(function)),
            _ => None,
        }
    }

    fn arguments(self) -> &'n [Option<Expr>] {
        match self {
            Judge::Name(call) => &call.arguments,
            Judge::Pattern(_) | Judge::Function(_) => &[],
        }
    }
}

/// What a `|` needs for the branches that say why they failed only once all have.
#[derive(Default)]
pub struct Deferred {
    pub declarations: TokenStream,
    pub explanations: TokenStream,
}

pub fn call(
    writer: &mut Writer<'_>,
    node: &Node,
    judge: Judge<'_>,
    subject: &Subject,
    deferred: Option<&mut Deferred>,
) -> TokenStream {
    let site = writer.site(node.span);
    let scope = scope(writer);
    let mut call = runtime_call(writer, node, judge, subject);
    let trace = if subject.is_traced() {
        emit!(writer, __t)
    } else {
        let is_negated = writer.is_negated(node);
        emit!(writer, &mut __rt::Trace::muted(#is_negated))
    };
    let mut clauses = Vec::new();
    if let Some(Deferred {
        declarations,
        explanations,
    }) = deferred
    {
        let slot = writer.local("call");
        declarations.extend(emit!(writer, let mut #slot = __rt::None;));
        explanations.extend(emit!(writer, __rt::Call::explain(&mut #slot, __t, #site, #scope);));
        call = emit!(writer, #slot.insert(#call));
        clauses.push(emit!(writer, __rt::Call::attempt(__call, #trace, #site, #scope)));
    } else {
        call = emit!(writer, &mut #call);
        clauses.push(emit!(writer, __rt::Call::holds(__call, #trace, #site, #scope)));
    }
    if let Judge::Name(name) = judge {
        clauses.extend(take_back_sizes(writer, node, name, subject));
    }
    let holds = all_of(writer.span, clauses);
    emit!(writer, ({ let __call = #call; #holds }))
}

/// Gives the caller's variables what a named contract has bound to its size parameters.
fn take_back_sizes(
    writer: &mut Writer<'_>,
    node: &Node,
    call: &Call,
    subject: &Subject,
) -> Vec<TokenStream> {
    let mut clauses = Vec::new();
    for (index, argument) in call.arguments.iter().enumerate() {
        if let Some(variable) = argument.as_ref().and_then(open_size) {
            let local = writer.variables.set(&variable.name).ident(writer.span);
            let origin = format!("`{}` on {}", call.path.code, subject.origin);
            let adopts = emit!(writer, #local.adopt(__rt::Call::size(__call, #index), #origin));
            clauses.push(writer.or_fault(subject, adopts, node.span, "Mismatch"));
        }
    }
    clauses
}

/// The variable that a named contract may bind through this argument.
fn open_size(argument: &Expr) -> Option<&Variable> {
    argument
        .as_variable()
        .filter(|variable| variable.sort == Sort::Size && variable.bound != Bound::Yes)
}

/// An expression for the runtime's `Call`.
fn runtime_call(
    writer: &mut Writer<'_>,
    node: &Node,
    judge: Judge<'_>,
    subject: &Subject,
) -> TokenStream {
    let Subject { value, sight, .. } = subject;
    let strictness = subject.strictness_at(node);
    let sizes = size_arguments(writer, judge.arguments(), subject, strictness);
    let slots: Vec<Ident> = writer
        .watched_calls
        .iter()
        .filter(|watched| watched.step == writer.step_index && watched.start == node.span.start)
        .map(|watched| watched.slot.clone())
        .collect();
    let mut survey_steps = Vec::new();
    if let Judge::Name(call) = judge {
        if let Some(part) = writer.generic_part(subject) {
            let alias = writer.bounds.use_name(&part, call, strictness, writer.span);
            let tree = part.tree;
            return writer.after(
                emit!(writer, #(#slots.fill(&__rt::None::<__rt::Named<#alias>>);)*),
                emit!(writer, __rt::use_name::<#alias, #tree, __Reach, _>(#value, #sizes)),
            );
        }
        if let (Some(position), Strictness::Strict) = (subject.position, strictness) {
            writer.probes.pass_to_a_name(position);
        }
        survey_steps = vec![writer.ident("step"); SURVEY_STEPS];
    }
    let is_open = yes_or_no(writer.span, lacks_an_argument(writer, judge));
    let is_strict = yes_or_no(writer.span, strictness == Strictness::Strict);
    let handed = handed(writer, node, subject);
    let ask = ask(writer, node, judge, &handed, strictness);
    emit!(writer, {
        #ask
        #(#slots.fill(&__verdict);)*
        let __resolve = if false {
            __rt::resolve(__rt::callee(&__verdict, __handed, #sight).survey() #(.#survey_steps())*)
        } else {
            __rt::Resolve::NEW
        };
        __resolve.call(__rt::Usage {
            sight: #sight,
            value: #value,
            handed: __handed,
            verdict: __verdict,
            sizes: #sizes,
            is_strict: #is_strict,
            is_open: #is_open,
        })
    })
}

/// Whether an argument is sure to have no value, which only a named contract can do without.
fn lacks_an_argument(writer: &Writer<'_>, judge: Judge<'_>) -> bool {
    if matches!(writer.step().turn, Turn::IfAllAreNames(_)) {
        // A predicate gets the later turn.
        return false;
    }
    let is_only_use = |variable: &Variable| {
        !writer.context.sizes_are_given && writer.contracts.count_uses(&variable.name) == 1
    };
    judge.arguments().iter().any(|argument| match argument {
        Some(expr) => expr.as_variable().is_some_and(|variable| {
            variable.bound == Bound::No
                || is_only_use(variable)
                || is_bound_in_fewer_builds(writer, variable)
        }),
        None => true,
    })
}

/// Whether all that may have bound the variable are checks that some builds leave out, as `debug` does.
fn is_bound_in_fewer_builds(writer: &Writer<'_>, variable: &Variable) -> bool {
    let count_uses = |step: &Step| {
        let uses = step.contract.variables();
        uses.iter()
            .filter(|used| used.name == variable.name)
            .count()
    };
    let runs = writer.source().mode.runs;
    let others = writer
        .contracts
        .checks()
        .filter(|(index, _)| *index != writer.step_index);
    let mut users = others
        .map(|(_, step)| step)
        .filter(|step| count_uses(step) > 0);
    variable.bound == Bound::Maybe
        && !writer.context.sizes_are_given
        && count_uses(writer.step()) == 1
        && users.all(|step| step.source.mode.runs < runs)
}

/// An `Option` of the value, as the user's code gets it.
pub fn handed(writer: &Writer<'_>, node: &Node, subject: &Subject) -> TokenStream {
    let wrappers = if node.nesting.is_beside_none {
        "Optionals"
    } else {
        "References"
    };
    stripped(writer, subject, wrappers)
}

/// An `Option` of the value inside the wrappers that the runtime's type `wrappers` counts.
pub fn stripped(writer: &Writer<'_>, subject: &Subject, wrappers: &str) -> TokenStream {
    let wrappers = writer.ident(wrappers);
    let strip =
        |value: &dyn ToTokens| emit!(writer, __rt::strip(__rt::#wrappers, #value).reach(#value));
    let value = &subject.value;
    match subject.home {
        Home::Declared | Home::Temporary(_) => strip(value),
        Home::Reached => {
            let inner = strip(&emit!(writer, __declared));
            emit!(writer, (match *#value { __rt::Some(__declared) => #inner, __rt::None => __rt::None }))
        }
    }
}

/// Declares `__handed` and `__verdict`, which are `None` if the value or an argument is missing.
fn ask(
    writer: &mut Writer<'_>,
    node: &Node,
    judge: Judge<'_>,
    handed: &TokenStream,
    strictness: Strictness,
) -> TokenStream {
    let mut options = Vec::new();
    let mut patterns = Vec::new();
    let mut arguments = Vec::new();
    for expr in judge.arguments() {
        match argument(writer, expr.as_ref(), strictness) {
            Argument::Sure(value) => arguments.push(value),
            Argument::Optional(option) => {
                let name = writer.local("a");
                options.push(option);
                patterns.push(emit!(writer, __rt::Some(#name)));
                arguments.push(name.into_token_stream());
            }
        }
    }
    let mut function = None;
    let mut first = emit!(writer, __handed);
    let verdict = match judge {
        Judge::Name(call) => {
            let reference = function_of_name(writer, node, &call.path);
            function = Some(emit!(writer, let __function = #reference;));
            first = first_argument(writer, arguments.len());
            emit!(writer, __function(__handed #(, #arguments)*))
        }
        Judge::Pattern(pattern) => {
            let pattern = writer.rust(pattern);
            emit!(writer, match __handed { #pattern => true, _ => false })
        }
        Judge::Function(function) => apply(writer, function),
    };
    emit!(writer,
        #function
        let __handed = #handed;
        let __verdict = match (#first #(, #options)*) {
            (__rt::Some(__handed) #(, #patterns)*) => __rt::Some(#verdict),
            _ => __rt::None,
        };
    )
}

/// An `Option` of what `__function` gets first: the reference in `__handed`, or a copy if that is
/// what it takes. `count` is the number of its other arguments.
fn first_argument(writer: &Writer<'_>, count: usize) -> TokenStream {
    let count = proc_macro2::Literal::usize_unsuffixed(count);
    emit!(writer, __rt::first_of::<#count, _, _, _, _>(__function, __handed).pass(__handed))
}

/// Calls a closure or a function on `__handed`.
pub fn apply(writer: &Writer<'_>, function: &Rust) -> TokenStream {
    let tokens = writer.rust(function);
    match syn::parse2(tokens.clone()) {
        Ok(syn::Expr::Closure(closure))
            if !matches!(closure.inputs.first(), Some(syn::Pat::Type(_))) =>
        {
            emit!(writer, __rt::apply(__handed, #tokens))
        }
        // One word may be a local closure, which must stay where it is.
        Ok(syn::Expr::Path(function)) if function.path.segments.len() > 1 => {
            let first = first_argument(writer, 0);
            emit!(writer, ({
                let __function = &#tokens;
                let __handed = __rt::Some(__handed);
                __function(#first.unwrap())
            }))
        }
        // A plain call lets the argument coerce.
        _ => emit!(writer, (#tokens)(__handed)),
    }
}

/// A reference to the function of a name, which may be a static that cannot be moved. If there is no
/// such function, what stands round it makes rustc's error a hint.
fn function_of_name(writer: &Writer<'_>, node: &Node, path: &Rust) -> TokenStream {
    // With this hygiene, a parameter of the same name does not hide the function.
    let name = fragment::tokens(&path.code, writer.span);
    let reference = emit!(writer, &#name);
    let word = path.code.as_str();
    let is_camel_case =
        |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let takes_only_the_value = matches!(&node.kind, Kind::Call(call) if call.arguments.is_empty());
    if word.contains("::") && word.rsplit("::").take(2).all(is_camel_case) && takes_only_the_value {
        return emit!(writer, { let __function = #reference; __rt::variant(__function).function(__function) });
    }
    if word.contains("::") || word.starts_with("r#") {
        return reference;
    }
    if word.starts_with(char::is_uppercase) {
        // If it is only a type, the fallback takes its place and says to write `$Name`.
        return emit!(writer, { use __rt::fallback::*; use #name as __predicate; &__predicate });
    }
    if writer
        .context
        .parameters
        .iter()
        .any(|parameter| parameter.name == word)
    {
        return reference;
    }
    let may_be_a_size =
        node.nesting.level == Level::Size && writer.context.function.is_some() && word.is_ascii();
    if may_be_a_size {
        let capitalised = word[..1].to_uppercase() + &word[1..];
        if capitalised != word {
            return with_suggestion(writer, path, &capitalised, "SIZE_VARIABLE");
        }
    } else if let Some(keyword) = similar_keyword(word).filter(|keyword| *keyword != word) {
        return with_suggestion(writer, path, keyword, "keyword");
    }
    reference
}

/// Imports one of the runtime's `hints` as `meant`. rustc then suggests that word if `path` does
/// not resolve, though only for a name of the user's hygiene.
fn with_suggestion(writer: &Writer<'_>, path: &Rust, meant: &str, hint: &str) -> TokenStream {
    let name = writer.rust(path);
    let meant = Ident::new_raw(meant, writer.source().span);
    let hint = writer.ident(hint);
    emit!(writer, { use __rt::hints::#hint as #meant; let _ = #meant; &#name })
}

/// An argument, as a predicate gets it.
enum Argument {
    Sure(TokenStream),
    /// An `Option`. It is `None` if the parameter's type cannot hold the value, or there is none.
    Optional(TokenStream),
}

fn argument(writer: &mut Writer<'_>, argument: Option<&Expr>, strictness: Strictness) -> Argument {
    let Some(expr) = argument else {
        return Argument::Optional(emit!(writer, __rt::None));
    };
    match &expr.kind {
        ExprKind::Literal(Literal::Bool(value)) => Argument::Sure(emit!(writer, #value)),
        ExprKind::Literal(literal @ Literal::Text(text)) => {
            Argument::Sure(match literal.letter() {
                Some(letter) => emit!(writer, __rt::FromLetter::from_letter(#text, #letter)),
                None => emit!(writer, #text),
            })
        }
        ExprKind::Rust { code, .. } => {
            let span = writer.span;
            let reading = writer.values.reading;
            let RustValue {
                expression, role, ..
            } = passed_value(writer, expr, code);
            match (role, reading) {
                (Role::PassedAsCopy(local), _) => {
                    Argument::Optional(quote::quote_spanned!(span=> #local.as_ref()))
                }
                (Role::PassedFrom(local), Reading::Kept) => {
                    Argument::Optional(local.to_token_stream())
                }
                (Role::PassedFrom(local), Reading::Lent) => Argument::Sure(local.to_token_stream()),
                (Role::PassedInPlace | Role::Compared(_), _) => Argument::Sure(expression.clone()),
            }
        }
        ExprKind::Literal(Literal::Int(_) | Literal::Big(_) | Literal::Decimal { .. })
        | ExprKind::Variable(_)
        | ExprKind::Negate(_)
        | ExprKind::Chain { .. } => {
            let number = number(writer, expr, strictness);
            Argument::Optional(emit!(writer, __rt::argument(#number)))
        }
    }
}

/// The arguments, as a named contract takes them.
fn size_arguments(
    writer: &mut Writer<'_>,
    arguments: &[Option<Expr>],
    subject: &Subject,
    strictness: Strictness,
) -> TokenStream {
    let mut sizes = Vec::new();
    for argument in arguments {
        sizes.push(match argument {
            Some(expr) => size_argument(writer, expr, subject, strictness),
            None => emit!(writer, __rt::None),
        });
    }
    emit!(writer, [#(#sizes),*])
}

fn size_argument(
    writer: &mut Writer<'_>,
    expr: &Expr,
    subject: &Subject,
    strictness: Strictness,
) -> TokenStream {
    if let Some(variable) = open_size(expr) {
        let local = writer.variable_ident(&variable.name);
        return emit!(writer, #local.or_open());
    }
    if let ExprKind::Rust { code, .. } = &expr.kind
        && !writer.is_generic(subject)
    {
        // The name may be a predicate, which takes a value of any type.
        let summary = passed_value(writer, expr, code).ident.clone();
        return emit!(writer, __rt::Some(__rt::Number::of(&#summary)));
    }
    let number = number(writer, expr, strictness);
    emit!(writer, __rt::Some(#number))
}

/// What the names on an element can tell without being called.
#[derive(Default)]
pub struct NameFacts {
    /// Statements that find the facts out.
    pub before: TokenStream,
    facts: Vec<Fact>,
}

struct Fact {
    /// Where the call stands in the contract's text.
    start: usize,
    classes: TokenStream,
    test: TokenStream,
}

impl NameFacts {
    /// Asks each name that is about the `element` itself. Their tests are only of use if they are
    /// given a `scope`.
    pub fn ask(
        writer: &mut Writer<'_>,
        node: &Node,
        element: &Subject,
        scope: Option<&TokenStream>,
    ) -> NameFacts {
        let scope = scope.cloned().unwrap_or_else(|| emit!(writer, ()));
        let mut this = NameFacts::default();
        for (node, call) in direct_calls(node) {
            this.add(writer, node, call, element, &scope);
        }
        this
    }

    fn add(
        &mut self,
        writer: &mut Writer<'_>,
        node: &Node,
        call: &Call,
        element: &Subject,
        scope: &TokenStream,
    ) {
        let start = node.span.start;
        let sizes = size_arguments(writer, &call.arguments, element, Strictness::Lenient);
        if let Some(part) = writer.generic_part(element) {
            let alias = writer
                .bounds
                .use_name(&part, call, Strictness::Lenient, writer.span);
            self.facts.push(Fact {
                start,
                classes: emit!(writer, <#alias as __rt::Definition>::CLASSES),
                test: emit!(writer, __rt::NameTest::<#alias, _, _>::new(#scope, #sizes)),
            });
            return;
        }
        // The call is type-checked on an example that is never there, which tells what the name is.
        let Subject { value, sight, .. } = element;
        let handed = handed(writer, node, element);
        let example = emit!(writer, match #sight.example() { __rt::Some(#value) => #handed, __rt::None => __rt::None });
        let ask = ask(
            writer,
            node,
            Judge::Name(call),
            &example,
            Strictness::Lenient,
        );
        let facts = writer.local("name");
        let frame = writer.local("scope");
        let mut find_out =
            emit!(writer, __rt::callee(&__verdict, __handed, #sight).facts(#frame, #sizes));
        if let Some(known) = KnownPredicate::named(call) {
            let test = known.test(&emit!(writer, __function), writer.span);
            find_out.extend(emit!(writer, .with_test(#test)));
        }
        self.before
            .extend(emit!(writer, let #frame = #scope; let #facts = { #ask #find_out };));
        let test = emit!(writer, #facts.test);
        self.facts.push(Fact {
            start,
            classes: emit!(writer, #facts.classes),
            test,
        });
    }

    fn find(&self, call: &Node) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.start == call.span.start)
    }

    pub fn has(&self, call: &Node) -> bool {
        self.find(call).is_some()
    }

    pub fn classes(&self, call: &Node) -> Option<TokenStream> {
        self.find(call).map(|fact| fact.classes.clone())
    }

    pub fn test(&self, call: &Node) -> TokenStream {
        self.find(call)
            .expect("each name in a test has been asked")
            .test
            .clone()
    }
}

/// The names in a contract that are about its own value.
pub fn direct_calls(node: &Node) -> Vec<(&Node, &Call)> {
    if let Kind::Call(call) = &node.kind {
        vec![(node, call)]
    } else if node.kind.is_logic() {
        node.kind
            .children()
            .into_iter()
            .flat_map(direct_calls)
            .collect()
    } else {
        Vec::new()
    }
}
