//! Lists, sets, strings, tuples and maps.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Contract, Form, Sequence};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::ToTokens;

use super::positions::{Need, Part};
use super::{Generator, Subject};
use crate::forms::{Level, fixed_size, given, is_describable};

pub fn class_of(container: &Contract) -> Class {
    match &container.form {
        Form::Sequence {
            kind: Sequence::List | Sequence::Bytes,
            ..
        } => Class::List,
        Form::Sequence {
            kind: Sequence::Seq,
            ..
        } => Class::Seq,
        Form::Sequence {
            kind: Sequence::Set,
            ..
        } => Class::Set,
        Form::Sequence {
            kind: Sequence::Collection,
            ..
        } => Class::Collection,
        Form::Sequence {
            kind: Sequence::Str,
            ..
        } => Class::Str,
        Form::Tuple { .. } => Class::Tuple,
        Form::Map { .. } => Class::Map,
        _ => Class::Array,
    }
}

/// The contract on the container itself, without those on what it holds.
fn without_contents(container: &Contract) -> Contract {
    let form = match &container.form {
        Form::Sequence { kind, length, .. } => Form::Sequence {
            kind: *kind,
            length: length.clone(),
            elements: None,
        },
        Form::Array { axes, .. } => Form::Array {
            axes: axes.clone(),
            elements: None,
        },
        Form::Tuple { length, .. } => Form::Tuple {
            length: length.clone(),
            items: None,
        },
        Form::Map { length, .. } => Form::Map {
            length: length.clone(),
            entry: None,
        },
        form => form.clone(),
    };
    Contract {
        span: container.span,
        form,
    }
}

impl Generator<'_> {
    pub(super) fn container(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let described = subject
            .is_traced
            .then(|| without_contents(whole))
            .filter(|outside| is_describable(outside, subject.level));
        let mut clauses = match &described {
            Some(outside) => vec![self.check(outside, subject)],
            None => self.outside(whole, subject),
        };
        match &whole.form {
            Form::Sequence { elements, .. } | Form::Array { elements, .. } => {
                clauses.extend(
                    given(elements)
                        .map(|elements| self.elements(elements, class_of(whole), subject)),
                );
            }
            Form::Tuple {
                items: Some(items), ..
            } => clauses.extend(self.fields(whole, items, subject)),
            Form::Map {
                entry: Some(entry), ..
            } => clauses.push(self.entries(entry, subject)),
            _ => {}
        }
        self.all(clauses)
    }

    /// Checks a contract on a value that is behind the reference `value`.
    pub(super) fn on_value(
        &mut self,
        contract: &Contract,
        subject: &Subject,
        value: &impl ToTokens,
    ) -> TokenStream {
        let holds = self.check(contract, subject);
        self.after(self.declare(subject, value), holds)
    }

    /// The class of a container, and its length or its axes.
    fn outside(&mut self, whole: &Contract, subject: &Subject) -> Vec<TokenStream> {
        if let Some(axes) = whole.axes() {
            return vec![self.axes(whole, axes, subject)];
        }
        let Subject { value, sight, .. } = subject;
        let class = class_of(whole);
        let mut clauses = vec![self.is(subject, class, whole)];
        if let Form::Sequence {
            kind: Sequence::Bytes,
            ..
        } = whole.form
        {
            let byte = self.part(subject, Part::Item, "an element");
            self.need(&byte, Need::Class(Class::Uint8));
            let bytes = byte.sight;
            let holds = emit!(self, #sight.holds_only(#value, #bytes, __rt::Class::Uint8));
            clauses.push(self.or_fault(subject, holds, whole.span, "Mismatch"));
        }
        if let Some(length) = whole
            .sizes()
            .pop()
            .filter(|length| length.form != Form::Anything)
        {
            fixed_size(length)
                .into_iter()
                .for_each(|size| self.need(subject, Need::Length(size)));
            let holds = self.size(
                length,
                subject,
                "the length",
                &emit!(self, #sight.length(#value)),
            );
            clauses.push(self.or_within(subject, holds, emit!(self, Length)));
        }
        clauses
    }

    /// Checks a length or a rank.
    pub(super) fn size(
        &mut self,
        contract: &Contract,
        whole: &Subject,
        what: &str,
        size: &TokenStream,
    ) -> TokenStream {
        if let Some(plain) = self.plain_binder(contract, &whole.inside(what).origin) {
            return emit!(self, ({ #plain = #size; true }));
        }
        let local = self.local("n");
        let holds = self.on_size(contract, whole, what, &local);
        emit!(self, ({ let #local = #size; #holds }))
    }

    /// The same, for one that is in a local already.
    pub(super) fn on_size(
        &mut self,
        contract: &Contract,
        whole: &Subject,
        what: &str,
        local: &Ident,
    ) -> TokenStream {
        let Subject {
            value,
            sight,
            position,
            level,
            ..
        } = self.size_subject(local);
        self.check(
            contract,
            &Subject {
                value,
                sight,
                position,
                level,
                ..whole.inside(what)
            },
        )
    }

    pub(super) fn size_subject(&self, local: &Ident) -> Subject {
        let [value, sight] = [emit!(self, &#local), emit!(self, __rt::SIZE)]
            .map(|tokens| Group::new(Delimiter::None, tokens));
        Subject {
            level: Level::Size,
            ..Subject::new(value.into(), sight.into(), None, String::new())
        }
    }

    fn fields(
        &mut self,
        whole: &Contract,
        items: &[Contract],
        subject: &Subject,
    ) -> Vec<TokenStream> {
        let Subject { value, sight, .. } = subject;
        let count = items.len();
        self.need(subject, Need::Length(count));
        let mut clauses = vec![self.or_fault(
            subject,
            emit!(self, (#sight.length(#value) == #count)),
            whole.span,
            "Mismatch",
        )];
        for (index, item) in items
            .iter()
            .enumerate()
            .filter(|(_, item)| item.form != Form::Anything)
        {
            let field = self.part(subject, Part::Field(index), &format!("field {index}"));
            let holds = self.check(item, &field);
            let holds = self.or_within(subject, holds, emit!(self, Item(#index)));
            let name = field.value;
            let field = self.field(sight, index);
            let missing = self.fault(subject, whole.span, "Mismatch");
            clauses
                .push(emit!(self, (match #field.get(#value) { __rt::Some(#name) => #holds, __rt::None => #missing })));
        }
        clauses
    }

    fn entries(
        &mut self,
        [key_contract, value_contract]: &[Contract; 2],
        map: &Subject,
    ) -> TokenStream {
        let key = self.part(map, Part::Key, "a key");
        let mapped = self.part(map, Part::Mapped, "a value");
        let Subject { value, sight, .. } = map;
        let Subject {
            value: key_value,
            sight: key_sight,
            ..
        } = &key;
        let [key_holds, value_holds] = [
            (key_contract, &key, "Key"),
            (value_contract, &mapped, "Entry"),
        ]
        .map(|(contract, side, step)| {
            let holds = self.check(contract, side);
            let step = self.ident(step);
            self.or_note(map, holds, || {
                let view = emit!(self, __rt::View(#key_sight, #key_value));
                let debugger = emit!(self, __rt::debugger(#key_value).get());
                emit!(self, #sight.within_entry(#value, __t, __rt::Step::#step, #view, #debugger))
            })
        });
        let mapped = mapped.value;
        emit!(self, #sight.every_entry(#value, |#key_value, #mapped| #key_holds && #value_holds))
    }
}
