//! What can be told of a contract from its syntax alone.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{
    Comparator, Contract, Expr, ExprKind, Form, Rust, Sequence,
};

/// What a contract is applied to.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Value,
    /// A length, a rank or an axis.
    Size,
    /// A list that is read as the lengths of axes.
    Axes,
}

pub fn is_none(contract: &Contract) -> bool {
    matches!(contract.form, Form::Type(word) if word.class == Class::None)
}

/// What stands beside `None`, if the contract is `maybe(…)` or `None|…`.
pub fn beside_none(contract: &Contract) -> Option<&[Contract]> {
    match &contract.form {
        Form::Maybe(inner) => Some(std::slice::from_ref(inner)),
        Form::Any(branches) if is_none(&branches[0]) => Some(&branches[1..]),
        _ => None,
    }
}

/// Whether the contracts inside this one are about the same value.
pub fn is_logic(contract: &Contract) -> bool {
    matches!(
        contract.form,
        Form::Not(_)
            | Form::All(_)
            | Form::Any(_)
            | Form::Isolated(_)
            | Form::Maybe(_)
            | Form::Described(..)
    )
}

pub fn is_container(contract: &Contract) -> bool {
    matches!(
        contract.form,
        Form::Sequence { .. } | Form::Tuple { .. } | Form::Map { .. } | Form::Array { .. }
    )
}

/// A contract that asks for something.
pub fn given(contract: &Option<Box<Contract>>) -> Option<&Contract> {
    contract
        .as_deref()
        .filter(|contract| contract.form != Form::Anything)
}

/// The one size for which a contract holds, if it is written as a number.
pub fn fixed_size(contract: &Contract) -> Option<usize> {
    match &contract.form {
        Form::Bare(expr) | Form::Compare(Comparator::Eq, expr) => match expr.kind {
            ExprKind::Integer(size) => u32::try_from(size).ok().map(|size| size as usize),
            _ => None,
        },
        _ => None,
    }
}

/// The comparisons with the value that a form stands for.
pub fn comparisons(contract: &Contract) -> Vec<(Comparator, &Expr)> {
    match &contract.form {
        Form::Bare(expr) => vec![(Comparator::Eq, expr)],
        Form::Compare(comparator, expr) => vec![(*comparator, expr)],
        Form::Range {
            start,
            end,
            inclusive,
        } => {
            let below = if *inclusive {
                Comparator::Le
            } else {
                Comparator::Lt
            };
            start
                .iter()
                .map(|start| (Comparator::Ge, start))
                .chain(end.iter().map(|end| (below, end)))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The links of `0<N<=8`.
pub fn links<'a>(
    first: &'a Expr,
    rest: &'a [(Comparator, Expr)],
) -> Vec<(&'a Expr, Comparator, &'a Expr)> {
    let lefts = [first]
        .into_iter()
        .chain(rest.iter().map(|(_, right)| right));
    lefts
        .zip(rest)
        .map(|(left, (comparator, right))| (left, *comparator, right))
        .collect()
}

/// Whether it is a lower-case variable or a `$value`, and so may be of any Rust type.
pub fn has_any_type(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Scoped { .. }) || is_lower_case(expr)
}

pub fn is_lower_case(expr: &Expr) -> bool {
    expr.variable()
        .is_some_and(|name| name.starts_with(char::is_lowercase))
}

/// The level at which a whole contract sees a value.
pub fn level_of(contract: &Contract) -> Level {
    let clauses = if let Form::All(clauses) = &contract.form {
        clauses
    } else {
        std::slice::from_ref(contract)
    };
    let mut about_the_value = clauses
        .iter()
        .filter(|clause| !matches!(clause.form, Form::Relation(..)))
        .peekable();
    let is_axes = about_the_value.peek().is_some()
        && about_the_value.all(|clause| matches!(clause.form, Form::Axes(_)));
    if is_axes { Level::Axes } else { Level::Value }
}

/// Whether the runtime can check it again from static data, to find out why it failed.
pub fn is_describable(contract: &Contract, level: Level) -> bool {
    let sizes_are = || {
        contract
            .sizes()
            .into_iter()
            .all(|size| is_describable(size, Level::Size))
    };
    match &contract.form {
        Form::Anything | Form::Nothing | Form::Type(_) | Form::Finite => true,
        Form::Bare(expr) if expr.type_name().is_some() || is_lower_case(expr) => false,
        Form::Bare(_) | Form::Compare(..) | Form::Range { .. } => {
            level == Level::Size || !contract.expressions().into_iter().any(has_any_type)
        }
        Form::Relation(first, rest) => !links(first, rest)
            .into_iter()
            .any(|(left, _, right)| has_any_type(left) && has_any_type(right)),
        Form::Sequence {
            kind: Sequence::Shape,
            ..
        } => false,
        Form::Sequence { elements, .. } | Form::Array { elements, .. } => {
            sizes_are()
                && given(elements).is_none_or(|elements| is_describable(elements, Level::Value))
        }
        Form::Tuple { items: None, .. } | Form::Map { entry: None, .. } => sizes_are(),
        Form::Axes(_) => level == Level::Axes && sizes_are(),
        _ => {
            is_logic(contract)
                && contract
                    .children()
                    .into_iter()
                    .all(|child| is_describable(child, level))
        }
    }
}

/// Whether checking it calls anything that may have effects. Any name may be a predicate.
pub fn runs_user_code(contract: &Contract) -> bool {
    contract.contains(&|form| match form {
        Form::Call { .. } | Form::Matching(_) | Form::Satisfying(_) | Form::Converting(..) => true,
        Form::Attr(attributes) => attributes.iter().any(|attribute| attribute.call.is_some()),
        _ => false,
    })
}

/// Whether reading a `$value` may have effects.
pub fn is_computed(value: &Expr) -> bool {
    matches!(&value.kind, ExprKind::Scoped { rust, braced } if *braced || rust.code.contains('('))
}

pub fn computes_a_value(contract: &Contract) -> bool {
    let mut found = false;
    contract.walk_operands(&mut |operand| found |= is_computed(operand));
    found
}

pub fn has_call(contract: &Contract) -> bool {
    contract.contains(&|form| matches!(form, Form::Call { .. }))
}

/// The contracts that apply to the same closure as `contract`, or to what its `Some` holds.
pub fn same_closure(contract: &Contract) -> Option<Vec<&Contract>> {
    match &contract.form {
        Form::All(_) | Form::Described(..) | Form::Maybe(_) => Some(contract.children()),
        Form::Any(branches) if branches.iter().filter(|branch| !is_none(branch)).count() == 1 => {
            Some(contract.children())
        }
        _ => None,
    }
}

/// The function contracts on the value itself.
pub fn functions(contract: &Contract) -> Vec<&Contract> {
    match contract.form {
        Form::Function { .. } => vec![contract],
        _ => same_closure(contract)
            .into_iter()
            .flatten()
            .flat_map(functions)
            .collect(),
    }
}

/// Whether it may be a named contract. `Type::function` is none, and cannot be imported.
pub fn may_be_name(path: &Rust) -> bool {
    let owner = path.code.rsplit("::").nth(1).unwrap_or_default();
    let is_primitive = [
        "f32", "f64", "char", "bool", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16",
        "i32", "i64", "i128", "isize",
    ]
    .contains(&owner);
    !owner.starts_with(char::is_uppercase) && !is_primitive && owner != "str"
}
