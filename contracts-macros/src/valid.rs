//! Refuses contracts that parse, but that cannot be checked where they stand.

use contracts_grammar::__private::hir::{Kind, Level, Node, Part, Span};
use contracts_grammar::__private::resolve::Stage;
use contracts_grammar::Error;

use crate::fragment;
use crate::source::{Setting, Source, Target};

const MOST_TUPLE_FIELDS: usize = 12;

pub fn validate(contract: &Node, source: &Source, setting: Setting) -> Result<(), Error> {
    let error = |span: Span, message: &str| Error::new(&source.text, span, message);
    for (rust, syntax) in fragment::rust_in(contract) {
        fragment::validate(rust, syntax).map_err(|message| error(rust.span, &message))?;
    }
    if let Some(tuple) = find_long_tuple(contract) {
        return Err(error(tuple.span, "a tuple can have at most 12 fields"));
    }
    if let Target::Nothing = source.target
        && let Some(clause) = find_clause_on_a_value(contract)
    {
        let help = "give it a key, as in `n = \">0\"`, or compare two things, as in `$n > 0` or `${ready()} == true`";
        return Err(error(
            clause.span,
            "a contract without a key has no value to check",
        )
        .help(help));
    }
    let obstacle = obstacle_to_wrapping(source, setting);
    let unwrappable = match obstacle {
        Some(_) => find_function(contract),
        None => find_stray_function(contract),
    };
    if let Some(function) = unwrappable {
        let help =
            obstacle.unwrap_or("`fn(…)` can stand alone, beside other clauses, or beside `None`");
        return Err(error(function.span, "the calls of this closure cannot be checked").help(help));
    }
    if setting == Setting::NamedForAnyType
        && let Some(form) = find_form_that_needs_a_type(contract)
    {
        let help = "give the contract a type: `new_contract!(name for Type = \"…\")`";
        return Err(error(form.span, "this form needs to know the value's type").help(help));
    }
    Ok(())
}

fn find_inside<'a>(node: &'a Node, find: fn(&'a Node) -> Option<&'a Node>) -> Option<&'a Node> {
    node.kind.children().into_iter().find_map(find)
}

fn find_long_tuple(node: &Node) -> Option<&Node> {
    if matches!(&node.kind, Kind::Fields(items) if items.len() > MOST_TUPLE_FIELDS) {
        return Some(node);
    }
    find_inside(node, find_long_tuple)
}

fn find_clause_on_a_value(node: &Node) -> Option<&Node> {
    if let Kind::Relate { .. } = node.kind {
        None
    } else if node.kind.is_logic() && !matches!(node.kind, Kind::Optional(_)) {
        find_inside(node, find_clause_on_a_value)
    } else {
        Some(node)
    }
}

/// Why no checking closure can take the place of this value.
fn obstacle_to_wrapping(source: &Source, setting: Setting) -> Option<&'static str> {
    let is_out_of_reach = source
        .parameter()
        .is_some_and(|parameter| source.stage == Stage::Exit || parameter.name == "self");
    match setting {
        Setting::Borrowing => Some("this macro only borrows its value; use `checked!`"),
        Setting::NamedForType | Setting::NamedForAnyType => {
            Some("write it on the parameter itself, not in a named contract")
        }
        Setting::Owning if source.mode.on_failure.is_result() => Some(
            "a call of the closure cannot return this function's error; write it without `fallible` or `else`",
        ),
        Setting::Owning if is_out_of_reach || !source.place.is_empty() => {
            Some("only a named parameter or the result can be wrapped")
        }
        Setting::Owning => None,
    }
}

fn find_function(node: &Node) -> Option<&Node> {
    if let Kind::Function { .. } = node.kind {
        return Some(node);
    }
    find_inside(node, find_function)
}

/// A function contract on what cannot be replaced, such as an element of a list.
fn find_stray_function(node: &Node) -> Option<&Node> {
    if node.is_about_one_closure() || matches!(node.kind, Kind::Function { .. }) {
        find_inside(node, find_stray_function)
    } else {
        find_function(node)
    }
}

fn find_form_that_needs_a_type(node: &Node) -> Option<&Node> {
    // Sizes are `usize`s whatever the value is.
    if node.nesting.level == Level::Size {
        return None;
    }
    match &node.kind {
        Kind::Part {
            part: Part::AxisList,
            ..
        } => None,
        Kind::Part {
            part: Part::Member { .. } | Part::Converted(_),
            ..
        }
        | Kind::Matching(_)
        | Kind::Satisfying(_) => Some(node),
        Kind::Instance(ty) if fragment::is_open(ty) => Some(node),
        _ => find_inside(node, find_form_that_needs_a_type),
    }
}
