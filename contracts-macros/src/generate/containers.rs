//! Lists, sets, strings, tuples and maps.

use contracts_grammar::__private::ast::{Comparator, Contract, ExprKind, Form, Sequence};
use proc_macro2::TokenStream;

use super::generic::Part;
use super::{Generator, Subject, site};
use crate::valid::runs_user_code;

pub(super) type Optional = Option<Box<Contract>>;

/// A contract that asks for something.
pub(super) fn given(contract: &Optional) -> Option<&Contract> {
    contract.as_deref().filter(|contract| contract.form != Form::Anything)
}

/// The one size for which a contract holds, if it is written as a number.
pub(super) fn fixed_size(contract: &Contract) -> Option<usize> {
    match &contract.form {
        Form::Bare(expr) | Form::Compare(Comparator::Eq, expr) => match expr.kind {
            ExprKind::Integer(size) => u32::try_from(size).ok().map(|size| size as usize),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Generator<'a> {
    pub(super) fn sequence(
        &mut self,
        whole: &Contract,
        kind: Sequence,
        length: &'a Optional,
        elements: &'a Optional,
        subject: &Subject,
    ) -> TokenStream {
        let class = match kind {
            Sequence::Shape => return self.shape(whole, length, elements, subject),
            Sequence::List | Sequence::Bytes => "list",
            Sequence::Seq => "seq",
            Sequence::Set => "set",
            Sequence::Collection => "collection",
            Sequence::Str => "str",
        };
        let mut clauses = vec![self.is(subject, class, whole)];
        if kind == Sequence::Bytes {
            clauses.push(self.bytes(whole, subject));
        }
        clauses.extend(self.length(length, subject));
        if let Some(elements) = given(elements) {
            let (view, check) = (&subject.view, self.elements(elements, subject, false));
            let may_be_tuple = matches!(kind, Sequence::Seq | Sequence::Collection) && subject.position.is_none();
            let flatten = may_be_tuple.then(|| emit!(self, let #view = #view.flatten().view(#view.value());));
            clauses.push(emit!(self, ({ #flatten #check })));
        }
        self.all(clauses)
    }

    fn bytes(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let (element, sight) = self.sight(subject, Part::Item, "an element");
        let (view, sight_name, site) = (&subject.view, &element.view, site(whole.span));
        let required = self.require(&element, "uint8");
        emit!(self, ({
            let #sight_name = #sight;
            #view.holds_only(#required, __rt::Class::UINT8) || #view.fail(__t, #site)
        }))
    }

    fn length(&mut self, length: &'a Optional, subject: &Subject) -> Option<TokenStream> {
        let (length, view) = (given(length)?, &subject.view);
        if let Some(variable) = self.size_variable(length) {
            let (site, origin) = (site(length.span), format!("the length of {}", subject.origin));
            return Some(emit!(self, #view.bind_length(__t, #site, &mut #variable, #origin)));
        }
        let refusal = fixed_size(length).map(|size| self.require_count(subject, "AdmitsLength", size));
        let check = self.size(length, subject, "the length", emit!(self, #view.length()), emit!(self, Length));
        Some(emit!(self, ({ #refusal #check })))
    }

    /// Checks a length, a rank or an axis. `step` is its `Step` in the runtime.
    pub(super) fn size(
        &mut self,
        contract: &'a Contract,
        whole: &Subject,
        what: &str,
        size: TokenStream,
        step: TokenStream,
    ) -> TokenStream {
        let subject = Subject { is_size: true, ..self.part(whole, format!("{what} of {}", whole.origin)) };
        let (view, outer, check) = (&subject.view, &whole.view, self.check(contract, &subject));
        emit!(self, ({
            let #view = &#size;
            let #view = __rt::primitive(#view);
            #check || #outer.within(__t, __rt::Step::#step)
        }))
    }

    /// If `is_typed`, the elements' type is checked even if there are none.
    pub(super) fn elements(&mut self, contract: &'a Contract, subject: &Subject, is_typed: bool) -> TokenStream {
        let (element, sight) = self.sight(subject, Part::Item, "an element");
        let (view, element_view, site) = (&subject.view, &element.view, site(contract.span));
        let check = self.check(contract, &element);
        let classes = self.classes(contract);
        let dtype = classes.as_ref().filter(|_| is_typed).map(|(classes, _)| {
            let site = super::site(type_clause(contract).span);
            emit!(self, #view.dtype(__t, #site, __sight, #classes) &&)
        });
        let shortcut = match classes {
            Some((classes, true)) => Some(emit!(self, #view.holds_only(__sight, #classes) ||)),
            _ => self.sieve(contract).map(|sieve| emit!(self, #view.sift(__sight, #sieve) ||)),
        };
        let may_count = !runs_user_code(contract) && self.uses().newly_bound(contract).is_empty();
        emit!(self, ({
            let __sight = #sight;
            #dtype (#shortcut #view.each(__t, #site, __sight, #may_count, |__t, #element_view| #check))
        }))
    }

    pub(super) fn finite(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let (element, sight) = self.sight(subject, Part::Item, "an element");
        let (sight_name, site) = (&element.view, site(whole.span));
        let (view, required) = (self.require(subject, "finite"), self.require(&element, "finite_element"));
        emit!(self, ({ let #sight_name = #sight; #view.finite(__t, #site, #required) }))
    }

    pub(super) fn tuple(
        &mut self,
        whole: &Contract,
        length: &'a Optional,
        items: Option<&'a [Contract]>,
        subject: &Subject,
    ) -> TokenStream {
        let mut clauses = vec![self.is(subject, "tuple", whole)];
        clauses.extend(self.length(length, subject));
        let (view, site) = (&subject.view, site(whole.span));
        if let Some(items) = items {
            let (count, refusal) = (items.len(), self.require_count(subject, "AdmitsLength", items.len()));
            clauses.push(emit!(self, ({ #refusal #view.length() == #count || #view.fail(__t, #site) })));
        }
        for (index, item) in items.into_iter().flatten().enumerate().filter(|(_, item)| item.form != Form::Anything) {
            let field = self.generic_part(subject, Part::Field(index), format!("field {index} of {}", subject.origin));
            let (check, member) = (self.on_value(item, &field), syn::Index::from(index));
            clauses.push(emit!(self, (match #view.fields().#member {
                __rt::Some(__value) => (#check) || #view.within(__t, __rt::Step::Item(#index)),
                __rt::None => #view.fail(__t, #site),
            })));
        }
        self.all(clauses)
    }

    pub(super) fn map(
        &mut self,
        whole: &Contract,
        length: &'a Optional,
        entry: Option<&'a [Contract; 2]>,
        subject: &Subject,
    ) -> TokenStream {
        let mut clauses = vec![self.is(subject, "map", whole)];
        clauses.extend(self.length(length, subject));
        if let Some([key_contract, value_contract]) = entry {
            let (key, keys) = self.sight(subject, Part::Key, "a key");
            let (value, values) = self.sight(subject, Part::Mapped, "a value");
            let (key_check, value_check) = (self.check(key_contract, &key), self.check(value_contract, &value));
            let (view, part) = (&subject.view, &key.view);
            clauses.push(emit!(self, #view.entries(
                __t,
                #keys,
                #values,
                __rt::debugger(#view.keys()).get(),
                |__t, #part, __mapped, __key_holds| {
                    *__key_holds = #key_check;
                    let #part = __mapped;
                    *__key_holds && #value_check
                },
            )));
        }
        self.all(clauses)
    }

    /// The subject that stands for each element, key or value, and the `Sight` for them.
    fn sight(&mut self, whole: &Subject, part: Part, what: &str) -> (Subject, TokenStream) {
        let subject = self.generic_part(whole, part, format!("{what} of {}", whole.origin));
        let view = &whole.view;
        let sight = match (self.path_of(&subject), part) {
            (Some(path), _) => emit!(self, __rt::Sight::<_, #path>::NEW),
            (None, Part::Key) => emit!(self, #view.keys().peel().sight()),
            (None, Part::Mapped) => emit!(self, #view.values().peel().sight()),
            (None, _) => emit!(self, #view.items().peel().sight()),
        };
        (subject, sight)
    }
}

/// What to point at if an array's elements are of the wrong type.
fn type_clause(contract: &Contract) -> &Contract {
    let Form::All(clauses) = &contract.form else { return contract };
    let mut typed = clauses.iter().filter(|clause| clause.contains(&|form| matches!(form, Form::Type(_))));
    typed.next().filter(|_| typed.next().is_none()).unwrap_or(contract)
}
