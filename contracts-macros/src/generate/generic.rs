//! The bounds of a named contract that serves any type.
//!
//! Elsewhere the output probes types where it stands. Here they are parameters, so each part of the
//! value that the contract reaches is a position, and gets its path from a `where` clause.

use proc_macro2::{Ident, Span, TokenStream};

use super::{Generator, Subject};

/// How much a contract asks of a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Nothing,
    /// Its type, and whether it is `None`.
    Identity,
    Number,
    Everything,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Item,
    Key,
    Mapped,
    Field(usize),
}

struct Position {
    ty: TokenStream,
    path: Ident,
    need: Need,
    parts: Vec<(Part, usize)>,
}

/// The first is the value itself, of type `__T`.
pub struct Positions {
    span: Span,
    all: Vec<Position>,
    /// What the check needs in order to compile.
    for_checking: Vec<TokenStream>,
    /// What the check needs in order to ever hold.
    for_holding: Vec<TokenStream>,
    /// The paths of the names that it uses.
    names: Vec<TokenStream>,
}

/// What goes round the `impl`s of a named contract on `__T`.
pub struct Generics {
    pub items: TokenStream,
    pub parameters: TokenStream,
    pub for_checking: TokenStream,
    pub for_holding: TokenStream,
}

impl Need {
    pub(super) fn of(form: &str) -> Need {
        match form {
            "none" => Need::Identity,
            _ if ["int", "uint", "float", "bfloat", "number", "finite"].iter().any(|start| form.starts_with(start)) => {
                Need::Number
            }
            _ => Need::Everything,
        }
    }
}

impl Positions {
    pub fn new(span: Span) -> Positions {
        let mut positions =
            Positions { span, all: Vec::new(), for_checking: Vec::new(), for_holding: Vec::new(), names: Vec::new() };
        positions.add(emit!(positions, __T));
        positions
    }

    fn add(&mut self, ty: TokenStream) -> usize {
        let path = Ident::new(&format!("__P{}", self.all.len()), self.span);
        self.all.push(Position { ty, path, need: Need::Nothing, parts: Vec::new() });
        self.all.len() - 1
    }

    fn part(&mut self, whole: usize, part: Part) -> usize {
        let Position { ty, path, parts, .. } = &self.all[whole];
        if let Some((_, known)) = parts.iter().find(|(known, _)| *known == part) {
            return *known;
        }
        let position = self.add(match part {
            Part::Item => emit!(self, __rt::Item<#ty, #path>),
            Part::Key => emit!(self, __rt::Key<#ty, #path>),
            Part::Mapped => emit!(self, __rt::Mapped<#ty, #path>),
            Part::Field(index) => {
                let field = Ident::new(&format!("Field{index}"), self.span);
                emit!(self, __rt::#field<#ty, #path>)
            }
        });
        self.all[whole].parts.push((part, position));
        position
    }

    pub(super) fn need(&mut self, position: usize, need: Need) {
        let known = &mut self.all[position].need;
        *known = need.max(*known);
    }

    fn fits(&self, position: usize, form: &str) -> TokenStream {
        let (Position { ty, path, .. }, form) = (&self.all[position], Ident::new(form, self.span));
        emit!(self,
            __rt::expect::OfKind<__rt::Kind<#ty, #path>>:
                __rt::expect::#form<__rt::Target<#ty, #path>, <#path as __rt::Path<#ty>>::Optional>
        )
    }

    pub(super) fn require(&mut self, position: usize, form: &str) {
        self.for_holding.push(self.fits(position, form));
    }

    /// Only the count of the value itself can be probed where the name is used.
    pub(super) fn require_count(&mut self, position: usize, admits: &Ident, count: usize) {
        if position == 0 {
            self.for_holding
                .push(emit!(self, __rt::expect::OfKind<__Count>: __rt::#admits<__rt::Target<__T, __P0>, #count>));
        }
    }

    /// Notes the use of another name, and gives the type that stands for it.
    pub(super) fn call(&mut self, position: usize, name: TokenStream, arguments: usize, is_strict: bool) -> Ident {
        let known = self.names.iter().position(|known| known.to_string() == name.to_string());
        let alias = self.alias(known.unwrap_or(self.names.len()));
        self.names.extend(known.is_none().then_some(name));
        let ty = &self.all[position].ty;
        self.for_checking.push(emit!(self, #alias: __rt::Takes<#arguments> + __rt::Holds<#ty, __Numbers, __Others>));
        if is_strict {
            let count = if position == 0 { emit!(self, __Count) } else { emit!(self, __rt::Countless) };
            self.for_holding.push(emit!(self, #alias: __rt::Fits<#ty, __Numbers, __Others, #count>));
        }
        alias
    }

    fn alias(&self, index: usize) -> Ident {
        Ident::new(&format!("__Name{index}"), self.span)
    }

    /// Imports the names. A predicate is no type, so for it the glob's stand-in gives a clear error.
    fn imports(&self) -> TokenStream {
        let (names, aliases): (_, Vec<_>) =
            (&self.names, (0..self.names.len()).map(|index| self.alias(index)).collect());
        emit!(self,
            mod __predicates { #(pub enum #aliases {})* }
            use __predicates::*;
            #(use #names as #aliases;)*
        )
    }

    fn paths(&self) -> TokenStream {
        let bounds = |Position { ty, path, need, .. }: &Position| {
            let strategy = match need {
                Need::Nothing => emit!(self, __rt::ByPath<__rt::Unknown>),
                Need::Identity => emit!(self, __Others),
                Need::Number => emit!(self, __Numbers),
                Need::Everything => emit!(self, __rt::ByValue),
            };
            emit!(self, #strategy: __rt::Strategy<#ty, Path = #path>, #path: __rt::Path<#ty>,)
        };
        self.all.iter().map(bounds).collect()
    }

    pub fn generics(&self) -> Generics {
        let (Positions { for_checking, for_holding, .. }, bounds) = (self, self.paths());
        let paths = self.all.iter().map(|position| &position.path);
        Generics {
            items: self.imports(),
            parameters: emit!(self, __T: ?__rt::Sized, #(#paths),*),
            for_checking: emit!(self, #bounds #(#for_checking,)*),
            for_holding: emit!(self, #bounds #(#for_holding,)*),
        }
    }
}

impl Generator<'_> {
    /// A part of `whole`, whose type is generic if the whole's is.
    pub(super) fn generic_part(&mut self, whole: &Subject, part: Part, origin: String) -> Subject {
        let position =
            self.positions.as_mut().zip(whole.position).map(|(positions, whole)| positions.part(whole, part));
        Subject { position, ..self.part(whole, origin) }
    }

    pub(super) fn path_of(&self, subject: &Subject) -> Option<Ident> {
        Some(self.positions.as_ref()?.all[subject.position?].path.clone())
    }

    pub(super) fn need(&mut self, subject: &Subject, need: Need) {
        if let (Some(positions), Some(position)) = (&mut self.positions, subject.position) {
            positions.need(position, need);
        }
    }

    /// Generic code can compare scalars only. Even in a branch, anything else would be a guess.
    pub(super) fn require_scalar(&mut self, subject: &Subject) {
        if let (Some(positions), Some(position)) = (&mut self.positions, subject.position) {
            positions.need(position, Need::Number);
            positions.for_checking.push(positions.fits(position, "scalar"));
        }
    }
}
