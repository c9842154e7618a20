//! The statements that probe a value and its parts, once a check has said what it needs of them.

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use super::positions::{Need, Part, Position};
use super::{Generator, Subject, balanced};

impl Generator<'_> {
    pub(super) fn need_type(&self, need: Need) -> TokenStream {
        let name = match need {
            Need::Class(class) => format!("{class:?}"),
            _ => format!("{need:?}"),
        };
        let name = self.ident(name.split('(').next().unwrap_or_default());
        match need {
            Need::Rank(count) | Need::LeastRank(count) | Need::Length(count) => {
                let count = Literal::usize_unsuffixed(count);
                emit!(self, __rt::needs::#name<#count>)
            }
            _ => emit!(self, __rt::needs::#name),
        }
    }

    fn need_types(&self, needs: &[Need]) -> TokenStream {
        self.pairs(
            needs
                .iter()
                .filter(|need| **need != Need::Flat)
                .map(|need| self.need_type(*need))
                .collect(),
        )
    }

    /// Ends a probe.
    pub(super) fn lens(&self, needs: Option<&[Need]>) -> TokenStream {
        let Some(needs) = needs else {
            return emit!(self, .peel().any_lens());
        };
        let types = self.need_types(needs);
        let flatten = needs
            .contains(&Need::Flat)
            .then(|| emit!(self, .flatten().get().lens::<__rt::needs::Flat>()));
        emit!(self, .peel().lens::<#types>() #flatten)
    }

    pub(super) fn pairs(&self, leaves: Vec<TokenStream>) -> TokenStream {
        balanced(leaves, &|left, right| emit!(self, (#left, #right)))
            .unwrap_or_else(|| emit!(self, ()))
    }

    /// Declares a root, which is behind the reference `value`, and the sights of all its parts. The
    /// checks on it must have been generated.
    pub(super) fn declare(&self, root: &Subject, value: &impl ToTokens) -> TokenStream {
        let name = &root.value;
        let index = self.position_of(root);
        let start = self.ident(if self.positions[index].is_counted {
            "counting"
        } else {
            "probe"
        });
        let probe = self.finish_probe(index, emit!(self, __rt::#start(#name)));
        let sight = &self.positions[index].sight;
        let parts = self.declare_parts(index);
        emit!(self, let #name = #value; let #sight = #probe; #parts)
    }

    fn finish_probe(&self, index: usize, mut probe: TokenStream) -> TokenStream {
        let Position { tree, needs, .. } = &self.positions[index];
        if let Some(tree) = tree {
            return emit!(self, <__rt::SightOf<#tree>>::NEW);
        }
        probe.extend([self.lens(needs.as_deref())]);
        probe
    }

    fn declare_parts(&self, index: usize) -> TokenStream {
        let declare = |&(part, inner): &(Part, usize)| {
            let sight = &self.positions[inner].sight;
            let probe = self.probe_part(index, part, inner);
            let parts = (part != Part::AsAxes).then(|| self.declare_parts(inner));
            emit!(self, let #sight = #probe; #parts)
        };
        self.positions[index].parts.iter().map(declare).collect()
    }

    fn probe_part(&self, whole: usize, part: Part, index: usize) -> TokenStream {
        let sight = &self.positions[whole].sight;
        let counted = self.positions[index]
            .is_counted
            .then(|| emit!(self, .counted()));
        let probe = match part {
            Part::Item => emit!(self, #sight.items() #counted),
            Part::Key => emit!(self, #sight.keys() #counted),
            Part::Mapped => emit!(self, #sight.values() #counted),
            Part::Field(field) => {
                let field = self.field(sight, field);
                emit!(self, #field.probe() #counted)
            }
            Part::AsAxes => {
                let items = self
                    .part_of(whole, Part::Item)
                    .map(|items| &self.positions[items].sight);
                return emit!(self, #sight.as_axes(#items));
            }
        };
        self.finish_probe(index, probe)
    }

    pub(super) fn field(&self, sight: &impl ToTokens, index: usize) -> TokenStream {
        (0..index).fold(
            emit!(self, #sight.fields()),
            |field, _| emit!(self, #field.next()),
        )
    }

    /// The sights of the subject and of its elements at every depth, through which a report looks.
    pub(super) fn tree(&self, subject: &Subject) -> TokenStream {
        subject.position.map_or_else(
            || subject.sight.to_token_stream(),
            |index| self.tree_at(index),
        )
    }

    fn tree_at(&self, index: usize) -> TokenStream {
        let Position { sight, tree, .. } = &self.positions[index];
        match (tree, self.part_of(index, Part::Item)) {
            (Some(tree), _) => emit!(self, <#tree as __rt::Tree>::NEW),
            (None, Some(items)) => {
                let items = self.tree_at(items);
                emit!(self, __rt::Items(#sight, #items))
            }
            (None, None) => emit!(self, #sight),
        }
    }
}
