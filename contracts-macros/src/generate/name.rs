//! The `impl`s of a named contract. The runtime's `check::named` says how they work together.

use contracts_grammar::__private::hir::{Call, Expr, Kind, Level, Node, Part, Variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::ext::IdentExt;

use super::bounds::Bounds;
use super::call::{NameFacts, direct_calls};
use super::captures::{Extent, Moment, capture, scope};
use super::classes::classes_of;
use super::pace::has_a_loop;
use super::probes::Edge;
use super::rows::{Rows, as_rows};
use super::storage::Storage;
use super::subject::{Failure, Home, Subject};
use super::test::{KnownPredicate, Test, can_scan, scanning_test};
use super::tokens::all_of;
use super::verdict::check_value;
use super::writer::{Context, Writer};
use crate::contracts::Contracts;
use crate::fragment;
use crate::types::with_lifetime;

pub struct NameItems {
    pub items: TokenStream,
    /// The paths in it that are sure to be other named contracts.
    pub imported: Vec<String>,
}

struct Name<'a> {
    sizes: &'a [String],
    /// The type that it is for, if it is for just one.
    ty: Option<&'a syn::Type>,
}

/// The items that define the type `ident` as the name of the only contract.
pub fn define_name(
    contracts: &Contracts,
    ident: &Ident,
    sizes: &[String],
    ty: Option<&syn::Type>,
    runtime: &TokenStream,
) -> NameItems {
    let name = Name { sizes, ty };
    let context = Context {
        is_named: true,
        outer_scope: Some(Ident::new("__scope", Span::mixed_site())),
        sizes_are_given: true,
        ..Context::default()
    };
    let writer = &mut Writer::new(contracts, context);
    let contract = writer.select(0);
    let root = match ty {
        Some(_) => Subject {
            home: Home::Reached,
            ..writer.root("the value", None)
        },
        None => writer.root("the value", Some(emit!(writer, __R))),
    };
    let root = Subject {
        failure: Failure::Traced,
        ..root
    };
    let body = body(writer, contract, &root, &name);
    let on_elements = on_elements(writer, contract, &root, &name);

    let imports = imports(writer, runtime);
    let definition = definition(writer, contract, ident, &name, &on_elements);
    let checks = checks(writer, contract, ident, &name, &body);
    NameItems {
        items: emit!(writer, #imports #definition #checks),
        imported: writer
            .bounds
            .imports
            .iter()
            .map(|import| import.path.clone())
            .collect(),
    }
}

fn definition(
    writer: &Writer<'_>,
    contract: &Node,
    ident: &Ident,
    name: &Name<'_>,
    on_elements: &TokenStream,
) -> TokenStream {
    let word = ident.unraw().to_string();
    let text = &writer.source().text;
    let count = name.sizes.len();
    let usizes = name.sizes.iter().map(|_| emit!(writer, __rt::usize));
    let aliases: Vec<&Ident> = writer
        .bounds
        .imports
        .iter()
        .map(|import| &import.alias)
        .collect();
    let reads_scope = writer
        .variables
        .iter()
        .any(|local| local.is_upper_case() && !name.sizes.contains(&local.name));
    let only_reads = only_reads(writer, contract, name);
    let is_repeatable = !contract.computes_a_value() && !runs_own_code(contract, name);
    emit!(writer,
        impl<__F: __rt::ops::Fn(&(), #(#usizes),*) -> __rt::Named<Self>> __rt::Takes<#count, __F> for #ident {}

        impl __rt::Definition for #ident {
            const NAME: &'static __rt::str = #word;
            const TEXT: &'static __rt::str = #text;
            const IS_REPEATABLE: __rt::bool = #is_repeatable #(&& <#aliases as __rt::Definition>::IS_REPEATABLE)*;
            const READS_SCOPE: __rt::bool = #reads_scope #(|| <#aliases as __rt::Definition>::READS_SCOPE)*;
            const ONLY_READS: __rt::u64 = #only_reads;
            #on_elements
        }
    )
}

/// An expression with a bit for each size parameter that the contract cannot bind.
fn only_reads(writer: &Writer<'_>, contract: &Node, name: &Name<'_>) -> TokenStream {
    let mut bits = emit!(writer, 0);
    for (bit, size) in (0..u64::BITS).zip(name.sizes) {
        let is_this = |variable: &Variable| variable.name == *size;
        let mut conditions = Vec::new();
        contract.walk(&mut |node| {
            let Kind::Call(call) = &node.kind else {
                let solves = matches!(&node.kind, Kind::Solve { unknown, .. } if unknown == size);
                if solves || matches!(&node.kind, Kind::Bind(variable) if is_this(variable)) {
                    conditions.push(emit!(writer, false));
                }
                return;
            };
            let import = writer.bounds.imports.iter().find(|import| import.path == call.path.code);
            for (index, argument) in (0..u64::BITS).zip(&call.arguments) {
                if argument.as_ref().and_then(Expr::as_variable).is_some_and(is_this) {
                    conditions.push(match import.map(|import| &import.alias) {
                        Some(alias) => emit!(writer, (<#alias as __rt::Definition>::ONLY_READS >> #index & 1 == 1)),
                        // What was not imported may be any name, and so may bind it.
                        None => emit!(writer, false),
                    });
                }
            }
        });
        let only_reads = all_of(writer.span, conditions);
        bits.extend(emit!(writer, | (#only_reads as __rt::u64) << #bit));
    }
    bits
}

fn checks(
    writer: &Writer<'_>,
    contract: &Node,
    ident: &Ident,
    name: &Name<'_>,
    body: &TokenStream,
) -> TokenStream {
    let Bounds {
        to_check, to_hold, ..
    } = &writer.bounds;
    // Left to itself, the optimiser would inline a name only in a crate that uses it once.
    let inline = if has_a_loop(contract) {
        emit!(writer, #[inline])
    } else {
        emit!(writer, #[cfg_attr(not(debug_assertions), inline(always))])
    };
    let mut reach = None;
    let mut for_type = None;
    if let Some(ty) = name.ty {
        let ty = with_lifetime(ty, "'__inner");
        reach = Some(emit!(writer, __Reach: __rt::Reaches<__R, #ty>,));
        for_type =
            Some(emit!(writer, impl __rt::ForType for #ident {} #[diagnostic::do_not_recommend]));
    }
    emit!(writer,
        impl<'__inner, __R: __rt::Tree, __Reach> __rt::Holds<__R, __Reach> for #ident where #reach #(#to_check),* {
            #inline
            fn holds(
                __value: &__R::Value,
                __t: &mut __rt::Trace<'_>,
                __scope: &impl __rt::Scope,
                __sizes: &mut __rt::Sizes,
            ) -> __rt::bool {
                #body
            }
        }

        #for_type
        impl<'__inner, __T: ?__rt::Sized, __R: __rt::Tree, __Reach, __Count> __rt::Fits<__T, __R, __Reach, __Count> for #ident
        where #reach #(#to_hold),* {}
    )
}

/// Whether it calls Rust code, other than through the names that it imports.
fn runs_own_code(contract: &Node, name: &Name<'_>) -> bool {
    // Even in a contract for any type these have a known type, and so may meet a predicate.
    let is_probed = |node: &Node| {
        node.nesting.level == Level::Size
            || matches!(
                node.kind,
                Kind::Part {
                    part: Part::Type | Part::AxisList,
                    ..
                }
            )
    };
    contract.contains(&|node| node.properties.runs_rust && (name.ty.is_some() || is_probed(node)))
}

/// A predicate is no type, so for it the glob's stand-in takes the name, and `expect_name` refuses that.
fn imports(writer: &Writer<'_>, runtime: &TokenStream) -> Option<TokenStream> {
    let imports = &writer.bounds.imports;
    if imports.is_empty() {
        return None;
    }
    let aliases: Vec<&Ident> = imports.iter().map(|import| &import.alias).collect();
    let paths = imports
        .iter()
        .map(|import| fragment::tokens(&import.path, writer.span));
    let counts = imports.iter().map(|import| import.argument_count);
    Some(emit!(writer,
        mod __predicates { #(pub use #runtime::__private::NoName as #aliases;)* }
        use __predicates::*;
        #(use #paths as #aliases;)*
        const _: fn() = || { #(__rt::expect_name::<#aliases, #counts, _>(#aliases);)* };
    ))
}

fn body(writer: &mut Writer<'_>, contract: &Node, root: &Subject, name: &Name<'_>) -> TokenStream {
    let mut value = emit!(writer, __value);
    let mut reached = None;
    if let Some(ty) = name.ty {
        // Variables may borrow from this, so it is declared before them.
        let ty = with_lifetime(ty, "'__inner");
        reached = Some(
            emit!(writer, let __reached = <__Reach as __rt::Reaches<__R, #ty>>::reach(__value);),
        );
        value = emit!(writer, &__reached);
    }
    let holds = check_value(writer, contract, root, &value);
    let captures = capture(writer, contract, Moment::AfterCheck, Extent::Mentioned);
    let note = captures
        .note(writer)
        .unwrap_or_else(|| emit!(writer, false));
    let indices = 0..name.sizes.len();
    let results: Vec<Ident> = name
        .sizes
        .iter()
        .map(|size| writer.variable_ident(size))
        .collect();
    let values = writer.values.lend(writer.span);
    let sizes = inherit_sizes(writer, name);
    let others = writer.variables.declare_lower_case(writer.span);
    emit!(writer,
        let __is_negated = __t.is_negated();
        #reached #values #sizes #others
        if #holds { #(__sizes[#indices] = #results.or_open();)* true } else { #note }
    )
}

/// Declares the upper-case variables, with the values that the name's user has for them.
fn inherit_sizes(writer: &Writer<'_>, name: &Name<'_>) -> TokenStream {
    let mut statements = TokenStream::new();
    for local in writer
        .variables
        .iter()
        .filter(|local| local.is_upper_case())
    {
        let ident = local.ident(writer.span);
        let label = local.label();
        let value = match name.sizes.iter().position(|size| *size == local.name) {
            Some(index) => emit!(writer, __rt::Variable::argument(__sizes[#index])),
            None if local.storage == Storage::Run => {
                emit!(writer, __rt::Variable::<__rt::Axes<'_>>::inherit(__scope, #label))
            }
            None => emit!(writer, __rt::Variable::<__rt::Number>::inherit(__scope, #label)),
        };
        statements.extend(emit!(writer, let mut #ident = #value;));
    }
    statements
}

/// The items of `Definition` that serve the name where it stands on each element.
fn on_elements(
    writer: &mut Writer<'_>,
    contract: &Node,
    root: &Subject,
    name: &Name<'_>,
) -> TokenStream {
    let may_scan = can_scan(contract) && can_write_test(contract, contract, name);
    let names = match name.ty {
        Some(_) => NameFacts::default(),
        None if may_scan => NameFacts::ask(writer, contract, root, Some(&scope(writer))),
        None => NameFacts::ask(writer, contract, root, None),
    };
    let classes = match classes_of(contract, &|call| names.classes(call)) {
        Some(classes) => classes.set.to_tokens(writer.span),
        None => emit!(writer, __rt::Class::Any),
    };
    let scan = if may_scan {
        scan(writer, contract, name, &names)
    } else {
        emit! {writer,
            const MAY_SCAN: __rt::bool = false;
            type ForLanes<__P: __rt::Lane> = __rt::bool;
        }
    };
    let scan_of_parts = scan_of_parts(writer, contract, root, name);
    emit!(writer, const CLASSES: __rt::Class = #classes; #scan #scan_of_parts)
}

/// Whether the test of `node`, which is in `contract`, can be written apart from the check. In a name
/// `for` a type, only the check finds out whether a word is a predicate.
fn can_write_test(node: &Node, contract: &Node, name: &Name<'_>) -> bool {
    let is_known = |(_, call): &(&Node, &Call)| method_of_a_float(call).is_some();
    (name.ty.is_none() || direct_calls(node).iter().all(is_known)) && !contract.computes_a_value()
}

/// With the float's type written out, the function has a type without being called.
fn method_of_a_float(call: &Call) -> Option<KnownPredicate> {
    let (owner, _) = call.path.code.split_once("::")?;
    KnownPredicate::named(call).filter(|_| matches!(owner, "f32" | "f64"))
}

/// The test of a name, in which each other name has been `asked`.
fn test_of(writer: &mut Writer<'_>, node: &Node, asked: &NameFacts) -> Test {
    let span = writer.span;
    let of_call = |call: &Node| {
        if let Kind::Call(method) = &call.kind
            && !asked.has(call)
            && let Some(known) = method_of_a_float(method)
        {
            let function = fragment::tokens(&method.path.code, span);
            return Test::Predicate(known, known.test(&quote_spanned!(span=> &#function), span));
        }
        // The other name may be private, so its type of test cannot stand in this one's.
        let test = asked.test(call);
        Test::Range(quote_spanned!(span=> __rt::AsRange(#test)))
    };
    scanning_test(writer, node, &of_call)
}

fn scan(
    writer: &mut Writer<'_>,
    contract: &Node,
    name: &Name<'_>,
    names: &NameFacts,
) -> TokenStream {
    let span = writer.span;
    let test = test_of(writer, contract, names);
    let lane_type = test
        .lane_type(span)
        .expect("each name in it has become a range");
    let test = test.to_tokens(span);
    let values = writer.values.lend(span);
    let sizes = inherit_sizes(writer, name);
    let only_its_type = name
        .ty
        .map(|ty| emit!(writer, if !__rt::is_same_type::<__P, #ty>() { return __rt::None; }));
    emit!(writer,
        const MAY_SCAN: __rt::bool = true;
        type ForLanes<__P: __rt::Lane> = #lane_type;

        #[inline]
        fn for_lanes<__P: __rt::Lane>(__scope: &impl __rt::Scope, __sizes: &__rt::Sizes) -> __rt::Option<Self::ForLanes<__P>> {
            #only_its_type #values #sizes
            __rt::Test::for_lanes::<__P>(&#test)
        }
    )
}

/// For a name such as `list[3](finite)`.
fn scan_of_parts(
    writer: &mut Writer<'_>,
    contract: &Node,
    root: &Subject,
    name: &Name<'_>,
) -> Option<TokenStream> {
    let Rows {
        depth: 1,
        on_each_part,
    } = as_rows(contract)?
    else {
        return None;
    };
    if !can_write_test(on_each_part, contract, name) {
        return None;
    }
    let mut names = NameFacts::default();
    if name.ty.is_none() {
        let part = writer.part(root, Edge::Item, "an element");
        names = NameFacts::ask(writer, on_each_part, &part, Some(&scope(writer)));
    }
    let test = test_of(writer, on_each_part, &names).to_tokens(writer.span);
    let values = writer.values.lend(writer.span);
    let sizes = inherit_sizes(writer, name);
    Some(emit!(writer,
        const IS_FOR_ROWS: __rt::bool = true;

        #[inline]
        fn for_parts<__P: __rt::Lane>(__scope: &impl __rt::Scope, __sizes: &__rt::Sizes) -> __rt::Option<__rt::Interval<__P>> {
            #values #sizes
            __rt::Test::for_lanes::<__P>(&__rt::AsRange(#test))
        }
    ))
}
