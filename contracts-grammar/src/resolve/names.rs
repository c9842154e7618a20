//! Finds the variables of a set of contracts.

use std::collections::BTreeSet;

use super::model::{Check, Declaration, Stage, Surroundings};
use crate::error::Error;
use crate::hir::{Kind, Level, Node, Sort, read_with_words};

/// Each error comes with the index of its check.
pub(super) fn declare(
    checks: &mut [Check],
    surroundings: &Surroundings,
) -> Result<Vec<Declaration>, Vec<(usize, Error)>> {
    let mut words = BTreeSet::new();
    let mut declarations = Vec::new();
    for name in surroundings.size_parameters.iter().flatten() {
        words.insert(name.clone());
        declarations.push(Declaration {
            name: name.clone(),
            sort: Sort::Size,
        });
    }
    for check in checks.iter() {
        collect_size_words(&check.contract, &mut words);
    }

    let mut errors = Vec::new();
    for index in 0..checks.len() {
        let declared = reread_if_needed(&mut checks[index], &words)
            .and_then(|()| declare_each(&checks[index], checks, surroundings, &mut declarations));
        if let Err(error) = declared {
            errors.push((index, error));
        }
    }
    if errors.is_empty() {
        Ok(declarations)
    } else {
        Err(errors)
    }
}

/// A capitalised word is a variable if it is used as a size anywhere, or is passed to a name.
fn collect_size_words(node: &Node, words: &mut BTreeSet<String>) {
    if node.nesting.level == Level::Size || matches!(node.kind, Kind::Call(_)) {
        words.extend(
            node.variables()
                .into_iter()
                .map(|variable| variable.name.clone()),
        );
        return;
    }
    if let Some(run) = node
        .own_binder()
        .filter(|variable| variable.sort == Sort::Run)
    {
        words.insert(run.name.clone());
    }
    for child in node.kind.children() {
        collect_size_words(child, words);
    }
}

/// The parser took every capitalised word for a variable, and `[Exp]` for two axes. Now that the
/// words are known, it reads the text again if either guess may be wrong.
fn reread_if_needed(check: &mut Check, words: &BTreeSet<String>) -> Result<(), Error> {
    let variables = check.contract.variables();
    let may_be_a_name = variables
        .iter()
        .any(|variable| variable.name.len() > 1 && !words.contains(&variable.name));
    let may_be_split = words.iter().any(|word| word.get(1..2) == Some("x"));
    if may_be_a_name || may_be_split {
        check.contract = read_with_words(&check.text, Some(words))?;
    }
    Ok(())
}

fn declare_each(
    check: &Check,
    all_checks: &[Check],
    surroundings: &Surroundings,
    declarations: &mut Vec<Declaration>,
) -> Result<(), Error> {
    for variable in check.contract.variables() {
        let name = &variable.name;
        let error = |message: String| Error::new(&check.text, variable.span, message);
        match declarations.iter().find(|declared| declared.name == *name) {
            Some(declared) if declared.sort != variable.sort => {
                return Err(error(format!(
                    "`{name}` is used both as one size and as a run of axes"
                )));
            }
            Some(_) => {}
            None => declarations.push(Declaration {
                name: name.clone(),
                sort: variable.sort,
            }),
        }
        if check.stage != Stage::Invariant
            && let Some(namesake) = namesake(name, all_checks, surroundings)
        {
            let message = format!("`{name}` would be a new variable, not the {namesake} `{name}`");
            let help = format!(
                "write `${name}` to read the {namesake}, or give the variable another name"
            );
            return Err(error(message).help(help));
        }
    }
    Ok(())
}

/// What the user may have meant by a variable, as with `list[n]` beside a parameter `n`.
fn namesake(name: &String, checks: &[Check], surroundings: &Surroundings) -> Option<&'static str> {
    if surroundings.const_generics.contains(name) {
        return Some("const generic");
    }
    // With `n = "n"`, the variable and the parameter are the same.
    let ties_the_two = |check: &Check| {
        check.parameter.as_ref() == Some(name)
            && check
                .contract
                .variables()
                .iter()
                .any(|used| used.name == *name)
    };
    if surroundings.parameters.contains(name) && !checks.iter().any(ties_the_two) {
        return Some("parameter");
    }
    None
}
