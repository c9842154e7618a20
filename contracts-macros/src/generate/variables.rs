//! Variables and `$values`: their declarations, and binding.

use contracts_grammar::__private::ast::{Comparator, Contract, Expr, Form, Rust};
use contracts_grammar::__private::check::{Bound, Check, Runs, Sort};
use proc_macro2::{Ident, Literal, TokenStream};

use super::{Generator, Subject, site};

/// A `$value`, or the argument of a predicate.
pub(super) struct Scoped {
    pub ident: Ident,
    /// As the contract spells it.
    name: String,
    expression: TokenStream,
    /// It goes to the user's code as it is.
    is_argument: bool,
}

/// How a lower-case variable keeps its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holding {
    /// It is bound and never read, so it asks nothing of the type.
    Nothing,
    /// All the values that it meets are still there when it is last read.
    Borrow,
    Copy,
}

pub(super) fn holding(checks: &[Check], name: &str) -> Holding {
    let all: usize = checks.iter().map(|check| mentions(&check.contract, name)).sum();
    let lasting = |check: &Check| lasting_mentions(&check.contract, name);
    if all == 1 && checks.iter().any(|check| lasting(check) == 1) {
        Holding::Nothing
    } else if all == checks.iter().filter(|check| !check.on_exit).map(lasting).sum() {
        Holding::Borrow
    } else {
        Holding::Copy
    }
}

impl<'a> Generator<'a> {
    /// Declares the variables of all the contracts.
    pub fn declarations(&self) -> TokenStream {
        let variables = &self.contracts.plan.variables;
        let (sizes, runs) =
            (variables.of_sort(Sort::Size), variables.of_sort(Sort::Run).iter().map(|name| format!("{name}...")));
        let mut tokens = emit!(self, let mut __s = __rt::Sizes {
            sizes: [#(__rt::variable(#sizes)),*],
            runs: [#(__rt::variable(#runs)),*],
        };);
        for name in variables.of_sort(Sort::Value).iter().filter(|name| self.is_compared(name)) {
            let variable = self.variable(name);
            tokens.extend(emit!(self, let mut #variable = __rt::variable(#name);));
        }
        tokens
    }

    pub fn variable(&self, name: &str) -> TokenStream {
        let (sort, index) = self.contracts.plan.variables.find(name);
        let index = Literal::usize_unsuffixed(index);
        match sort {
            Sort::Size => emit!(self, __s.sizes[#index]),
            Sort::Run => emit!(self, __s.runs[#index]),
            Sort::Value => {
                let ident = self.ident(&format!("__variable_{name}"));
                emit!(self, #ident)
            }
        }
    }

    /// The upper-case variable that is all there is to a contract.
    pub(super) fn size_variable(&self, contract: &Contract) -> Option<TokenStream> {
        let Form::Bare(expr) = &contract.form else { return None };
        let name = expr.variable().filter(|name| self.contracts.plan.variables.find(name).0 == Sort::Size)?;
        Some(self.variable(name))
    }

    /// The lower-case variables that a contract uses.
    pub(super) fn value_variables(&self, contract: &Contract) -> Vec<TokenStream> {
        let names = self.contracts.plan.variables.of_sort(Sort::Value).iter();
        names
            .filter(|name| self.is_compared(name) && mentions(contract, name) > 0)
            .map(|name| self.variable(name))
            .collect()
    }

    /// A variable on its own.
    pub(super) fn bind(&mut self, whole: &Contract, expr: &'a Expr, name: &'a str, subject: &Subject) -> TokenStream {
        let (variable, origin, site) = (self.variable(name), &subject.origin, site(whole.span));
        if self.contracts.plan.variables.find(name).0 == Sort::Size {
            let view = self.require(subject, "number");
            return emit!(self, #view.bind(__t, #site, &mut #variable, #origin));
        }
        if !self.is_compared(name) {
            return emit!(self, true);
        }
        let bound = self.uses().at(expr.span);
        if bound == Bound::Yes {
            return self.compare(whole, Comparator::Eq, expr, subject);
        }
        let view = &subject.view;
        let mut held = match subject.position {
            Some(_) => {
                self.require_scalar(subject);
                emit!(self, __rt::hold_scalar(#view))
            }
            None if self.holding[name] == Holding::Borrow => emit!(self, __rt::hold(#view).lend(#view)),
            None => emit!(self, __rt::hold(#view).copy(#view)),
        };
        if !self.settled.insert(name) {
            held.extend(emit!(self, .recast()));
        }
        let set = emit!(self, { #variable.set(#held, #origin); true });
        if bound == Bound::No {
            return emit!(self, (#set));
        }
        let compare = self.compare(whole, Comparator::Eq, expr, subject);
        emit!(self, (if #variable.is_unbound() #set else { #compare }))
    }

    /// If not, the variable is not declared.
    pub(super) fn is_compared(&self, name: &str) -> bool {
        self.holding[name] != Holding::Nothing
    }

    /// The local that holds a Rust value.
    pub(super) fn scoped(&mut self, expr: &Expr, rust: &Rust, is_argument: bool) -> Ident {
        let name = self.contracts.checks[self.index].text[expr.span.start..expr.span.end].to_owned();
        if let Some(known) = self.scoped.iter().find(|known| known.name == name && known.is_argument == is_argument) {
            return known.ident.clone();
        }
        let ident = self.ident(&format!("__scoped_{}", self.scoped_count));
        self.scoped_count += 1;
        self.scoped.push(Scoped { ident: ident.clone(), name, expression: self.rust(rust), is_argument });
        ident
    }

    /// Adds the lower-case variables and `$values` of `contract` to the failure just noted.
    pub(super) fn notes(&self, contract: &Contract) -> TokenStream {
        let scoped = self.scoped.iter().filter(|scoped| !scoped.is_argument).map(|scoped| &scoped.ident);
        let values = self.value_variables(contract);
        emit!(self, #(#values.note(__t);)* #(#scoped.note(__t);)*)
    }

    /// Reads the `$values` for a check that follows at once.
    pub(super) fn lend_scoped(&mut self) -> TokenStream {
        let scoped = std::mem::take(&mut self.scoped);
        let declare = |Scoped { ident, name, expression, is_argument }| {
            if is_argument {
                return emit!(self, let #ident = __rt::Some(#expression););
            }
            emit!(self,
                let __place = &(#expression);
                let __view = __rt::probe(__place).peel().view(__place);
                let mut #ident = __rt::variable(#name);
                #ident.set(__rt::hold(__view).lend(__view), "");
            )
        };
        scoped.into_iter().map(declare).collect()
    }

    /// Reads the `$values` for a check that runs after the body has started.
    pub fn copy_scoped(&mut self) -> TokenStream {
        let runs = self.condition();
        let scoped = std::mem::take(&mut self.scoped);
        let declare = |Scoped { ident, name, expression, is_argument }| {
            if is_argument {
                return emit!(self, let #ident = if #runs { __rt::Some(#expression) } else { __rt::None };);
            }
            emit!(self,
                let mut #ident = __rt::variable(#name);
                if #runs {
                    let __place = &(#expression);
                    let __view = __rt::probe(__place).peel().view(__place);
                    #ident.set(__rt::hold(__view).copy(__view), "");
                }
            )
        };
        scoped.into_iter().map(declare).collect()
    }

    /// Whether the contract in hand runs in this build.
    pub(super) fn condition(&self) -> TokenStream {
        match self.contracts.sources[self.index].mode.runs {
            Runs::Never => emit!(self, false),
            Runs::InDebug => emit!(self, __rt::cfg!(debug_assertions)),
            Runs::Always => emit!(self, true),
        }
    }
}

fn mentions(contract: &Contract, name: &str) -> usize {
    let mut count = 0;
    contract.walk_operands(&mut |operand| count += usize::from(operand.variable() == Some(name)));
    count
}

/// The mentions that are about the parameter itself or a field of a tuple, and not about an
/// element or a temporary.
fn lasting_mentions(contract: &Contract, name: &str) -> usize {
    let inside = match contract.form {
        Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Isolated(_) | Form::Maybe(_) | Form::Described(..) => 0,
        Form::Tuple { .. } => contract.sizes().len(),
        _ if contract.children().is_empty() => return mentions(contract, name),
        _ => return 0,
    };
    contract.children().into_iter().skip(inside).map(|child| lasting_mentions(child, name)).sum()
}
