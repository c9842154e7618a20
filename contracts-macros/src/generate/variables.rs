//! Variables: how each is stored, and binding.

use contracts_grammar::__private::ast::{Contract, Expr, Form};
use contracts_grammar::__private::check::{Bound, Sort, Turn, mentions};
use proc_macro2::{Ident, TokenStream};

use super::positions::Need;
use super::{Generator, Subject};
use crate::contracts::Contracts;
use crate::forms::{Level, is_describable, is_logic, level_of};

pub(super) struct Variable {
    pub name: String,
    pub storage: Storage,
    /// Code that may give it a value has been generated.
    pub is_set: bool,
    /// For a [`Storage::Plain`], where its value is from.
    pub origin: String,
    /// The step and the place in its text after which nothing reads the variable.
    last_use: Option<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// A `usize`, which this step is sure to bind, and which is not touched before.
    Plain(usize),
    /// Only lengths and axes bind it.
    Size,
    Integer,
    Run,
    /// All the values that it meets are still there when it is last read.
    Borrowed,
    Copied,
}

/// One use of a variable.
struct Use<'a> {
    name: &'a str,
    step: usize,
    start: usize,
    bound: Bound,
    /// The variable stands alone, or is an argument or an unknown.
    may_bind: bool,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    is_size: bool,
    /// It is reached whenever its check passes, and only once.
    is_sure: bool,
    /// Its value is the key's or a field of that, and no element or temporary.
    is_lasting: bool,
    is_in_callback: bool,
}

pub(super) fn choose_storage(contracts: &Contracts, is_named: bool) -> Vec<Variable> {
    let mut all = Vec::new();
    for (index, step) in contracts.plan.steps.iter().enumerate() {
        let check = &contracts.checks[step.check];
        let source = &contracts.sources[step.check];
        let contract = &check.contract;
        let is_sure = !check.is_optional
            && matches!(step.turn, Turn::Only)
            && is_describable(contract, level_of(contract));
        let is_lasting =
            !check.on_exit && (!source.calls_a_method() || matches!(contract.form, Form::Bare(_)));
        let whole = Place {
            is_size: false,
            is_sure,
            is_lasting,
            is_in_callback: false,
        };
        walk(contract, whole, &mut |form, place| {
            let solved = step.uses.solved_in(form);
            let is_alone = matches!(&form.form, Form::Bare(expr) if expr.variable().is_some());
            let place = Place {
                is_size: place.is_size && is_alone,
                ..place
            };
            for expr in form.expressions() {
                expr.walk_operands(&mut |operand| {
                    let Some(name) = operand.variable() else {
                        return;
                    };
                    let may_bind =
                        is_alone || solved == Some(name) || matches!(form.form, Form::Call { .. });
                    let start = operand.span.start;
                    let bound = step.uses.at(operand.span);
                    all.push(Use {
                        name,
                        step: index,
                        start,
                        bound,
                        may_bind,
                        place,
                    });
                });
            }
        });
    }
    let variable = |(name, sort): (&str, Sort)| {
        let uses: Vec<&Use<'_>> = all.iter().filter(|used| used.name == name).collect();
        let unsure: Vec<&Use<'_>> = uses
            .iter()
            .copied()
            .filter(|used| used.bound != Bound::Yes)
            .collect();
        let storage = match (sort, &unsure[..]) {
            (Sort::Run, _) => Storage::Run,
            (Sort::Value, _) if uses.iter().all(|used| used.place.is_lasting) => Storage::Borrowed,
            (Sort::Value, _) => Storage::Copied,
            _ if is_named
                || unsure
                    .iter()
                    .any(|used| used.may_bind && !used.place.is_size) =>
            {
                Storage::Integer
            }
            (_, [only]) if only.bound == Bound::No && only.place.is_size && only.place.is_sure => {
                Storage::Plain(only.step)
            }
            _ => Storage::Size,
        };
        let is_in_callback = uses.iter().any(|used| used.place.is_in_callback) && uses.len() > 1;
        let last_use = uses
            .iter()
            .map(|used| (used.step, used.start))
            .max()
            .filter(|_| !is_in_callback);
        Variable {
            name: name.to_owned(),
            storage,
            is_set: is_named && sort != Sort::Value,
            origin: String::new(),
            last_use,
        }
    };
    contracts.plan.variables.iter().map(variable).collect()
}

fn walk<'a>(contract: &'a Contract, place: Place, visit: &mut dyn FnMut(&'a Contract, Place)) {
    visit(contract, place);
    let sizes = contract.sizes().len();
    for (index, child) in contract.children().into_iter().enumerate() {
        let is_size = index < sizes;
        let inner = Place {
            is_size: is_size || place.is_size && is_logic(contract),
            is_sure: place.is_sure
                && (is_size || matches!(contract.form, Form::All(_) | Form::Described(..))),
            is_lasting: place.is_lasting
                && !is_size
                && (is_logic(contract) || matches!(contract.form, Form::Tuple { .. })),
            is_in_callback: place.is_in_callback || matches!(contract.form, Form::Function { .. }),
        };
        walk(child, inner, visit);
    }
}

impl Variable {
    pub fn is_upper_case(&self) -> bool {
        !matches!(self.storage, Storage::Borrowed | Storage::Copied)
    }

    /// How reports and named contracts know it.
    pub fn label(&self) -> String {
        self.name.clone()
            + if self.storage == Storage::Run {
                "..."
            } else {
                ""
            }
    }
}

impl Generator<'_> {
    /// Declares all that the checks so far use.
    pub fn declare_all(&self) -> TokenStream {
        [self.declare_variables(false), self.declare_variables(true)]
            .into_iter()
            .collect()
    }

    /// Declares the variables that borrow, or else the others. The checks must have been generated.
    pub fn declare_variables(&self, that_borrow: bool) -> TokenStream {
        let mut statements = if that_borrow {
            self.owners.clone()
        } else {
            TokenStream::new()
        };
        for variable in self
            .variables
            .iter()
            .filter(|variable| (variable.storage == Storage::Borrowed) == that_borrow)
        {
            let ident = self.variable_ident(&variable.name);
            let unbound = match variable.storage {
                Storage::Plain(_) => emit!(self, 0_usize),
                Storage::Size => emit!(self, __rt::Variable::<__rt::usize>::UNBOUND),
                Storage::Integer => emit!(self, __rt::Variable::<__rt::Number>::UNBOUND),
                Storage::Run => emit!(self, __rt::Variable::<__rt::Axes>::UNBOUND),
                _ if variable.is_set => emit!(self, __rt::Variable::UNBOUND),
                _ => continue,
            };
            statements.extend(emit!(self, let mut #ident = #unbound;));
        }
        statements
    }

    pub(super) fn variable(&self, name: &str) -> &Variable {
        self.variables
            .iter()
            .find(|variable| variable.name == name)
            .expect("the plan has every variable")
    }

    /// In a loop, code that comes before a binder may run after it.
    pub(super) fn start_using_variables(&mut self, contract: &Contract) {
        let used = mentions(contract);
        for variable in self.variables.iter_mut().filter(|variable| {
            matches!(
                variable.storage,
                Storage::Size | Storage::Integer | Storage::Run
            )
        }) {
            variable.is_set |= used.iter().any(|(name, ..)| *name == variable.name);
        }
    }

    /// Notes that the code in hand may bind a variable, and gives its name.
    pub(super) fn set(&mut self, name: &str) -> Ident {
        self.variables
            .iter_mut()
            .filter(|variable| variable.name == name)
            .for_each(|variable| variable.is_set = true);
        self.variable_ident(name)
    }

    pub(super) fn variable_ident(&self, name: &str) -> Ident {
        self.ident(&format!("__{name}_"))
    }

    /// The value of a variable that a length or an axis is sure to have bound.
    pub fn size_of(&self, name: &str) -> TokenStream {
        let ident = self.variable_ident(name);
        if let Storage::Plain(_) = self.variable(name).storage {
            emit!(self, #ident)
        } else {
            emit!(self, #ident.size())
        }
    }

    /// The plain variable that `size` binds, for which an assignment will do.
    pub(super) fn plain_binder(&mut self, size: &Contract, origin: &str) -> Option<Ident> {
        let Form::Bare(expr) = &size.form else {
            return None;
        };
        let name = expr
            .variable()
            .filter(|_| self.uses().at(expr.span) == Bound::No)?;
        let variable = self
            .variables
            .iter_mut()
            .find(|variable| variable.name == name)?;
        let Storage::Plain(_) = variable.storage else {
            return None;
        };
        origin.clone_into(&mut variable.origin);
        Some(self.set(name))
    }

    /// A variable on its own, which may have no value yet.
    pub(super) fn bind(
        &mut self,
        whole: &Contract,
        expr: &Expr,
        name: &str,
        subject: &Subject,
    ) -> TokenStream {
        let Subject {
            value,
            sight,
            origin,
            ..
        } = subject;
        if let Some(plain) = self.plain_binder(whole, origin) {
            return emit!(self, ({ #plain = *#value; true }));
        }
        if !self.variable(name).is_upper_case() {
            return self.bind_any(whole, expr, name, subject);
        }
        self.need(subject, Need::Whole);
        let variable = self.set(name);
        match subject.level {
            Level::Size => emit!(self, #variable.bind_size(*#value, #origin)),
            _ => emit!(self, #variable.bind(#sight, #value, #origin)),
        }
    }

    fn bind_any(
        &mut self,
        whole: &Contract,
        expr: &Expr,
        name: &str,
        subject: &Subject,
    ) -> TokenStream {
        let Subject {
            value,
            sight,
            origin,
            ..
        } = subject;
        let variable = self.variable_ident(name);
        let &Variable {
            storage,
            is_set,
            last_use,
            ..
        } = self.variable(name);
        let is_unbound = self.uses().at(expr.span) == Bound::No;
        // What nothing will read asks nothing of the type.
        let set = if last_use == Some((self.step, expr.span.start)) && !subject.is_repeated {
            emit!(self, true)
        } else {
            self.look(subject);
            let held = match (&subject.owner, storage) {
                _ if self.generic_tree(subject).is_some() => {
                    self.need(subject, Need::Plain);
                    emit!(self, #sight.hold_scalar(#value))
                }
                (_, Storage::Borrowed) => emit!(self, #sight.hold().lend(#value)),
                (Some(owner), _) => emit!(self, #sight.hold().take(#owner)),
                (None, _) => emit!(self, #sight.hold().copy(#value)),
            };
            let variable = self.set(name);
            let recast = is_set.then(|| emit!(self, .recast()));
            emit!(self, #variable.set(#held #recast, #origin))
        };
        if is_unbound || !self.variable(name).is_set {
            return set;
        }
        let compare = self.compare(whole, subject);
        emit!(self, (if #variable.is_unbound() { #set } else { #compare }))
    }

    /// A size like `2*N`.
    pub(super) fn solve(&mut self, size: &Expr, name: &str, subject: &Subject) -> TokenStream {
        let Subject { value, origin, .. } = subject;
        let variable = self.set(name);
        let line = self.arithmetic(size, subject, Some(name));
        emit!(self, #variable.solve(*#value, #origin, |__unknown| #line))
    }

    /// Statements that remember which variables `contract` may bind, and statements that unbind them.
    pub(super) fn undo(&mut self, contract: &Contract) -> (TokenStream, TokenStream) {
        let mut save = TokenStream::new();
        let mut restore = TokenStream::new();
        for name in self.uses().newly_bound(contract) {
            if self.variable(name).is_set {
                let variable = self.variable_ident(name);
                let was_unbound = self.local("was_unbound");
                save.extend(emit!(self, let #was_unbound = #variable.is_unbound();));
                restore.extend(emit!(self, #variable.unbind_if(#was_unbound);));
            }
        }
        (save, restore)
    }

    /// Whether this is the only use of a variable, so that nothing else can have bound it.
    pub(super) fn is_used_once(&self, name: &str) -> bool {
        let uses = self
            .contracts
            .checks
            .iter()
            .flat_map(|check| mentions(&check.contract));
        !self.context.is_named && uses.filter(|(used, ..)| *used == name).count() == 1
    }
}
