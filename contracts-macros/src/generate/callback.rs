//! Function contracts: a closure that checks each call takes the place of the user's.

use contracts_grammar::__private::hir::{Kind, Node};
use contracts_grammar::__private::resolve::Runs;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::about::About;
use super::statement::enforce;
use super::values::Reading;
use super::writer::Writer;
use crate::fragment::hygienic;

/// What the source says of a closure's type. Inference supplies the rest.
#[derive(Clone, Default)]
pub struct Callable {
    /// A bound like `Fn(&str) -> &str`.
    pub signature: Option<TokenStream>,
    /// Without that: the types of its parameters, where they are spelled.
    pub inputs: Vec<Option<syn::Type>>,
    /// In an `Option` or a `Result`.
    pub is_wrapped: bool,
    /// Methods that give the closure, or its `Option`, from the parameter.
    pub opening: TokenStream,
    /// What makes the declared type of the new closure, from the inside out.
    pub layers: Vec<Layer>,
}

#[derive(Clone)]
pub enum Layer {
    /// The closure is given to the `new` of a path like `Box`.
    Pointer {
        path: TokenStream,
        cast: Option<TokenStream>,
    },
    /// It is borrowed by `&` or `&mut`.
    Reference {
        borrow: TokenStream,
        cast: Option<TokenStream>,
    },
    /// A `&` round the `Option`.
    Outside,
}

/// Which closure to wrap.
pub struct Wrapping<'w> {
    pub name: &'w Ident,
    pub callable: &'w Callable,
    pub about: &'w About,
}

/// Tells a closure its signature. Only an expected type can say that its result borrows from an
/// argument, and unlike a helper function, this one can name `Self` and the generics round it.
pub fn with_signature(closure: &TokenStream, signature: &TokenStream) -> TokenStream {
    quote_spanned! {hygienic(Span::call_site())=> {
        let mut __slot = __rt::None;
        let _: &mut (dyn #signature) = __slot.insert(#closure);
        __slot.unwrap()
    }}
}

/// Statements that shadow the closure. Their `$values` are left for [`Writer::keep_values`].
pub fn wrap(writer: &mut Writer<'_>, step: usize, wrapping: &Wrapping<'_>) -> TokenStream {
    let contract = writer.select(step);
    writer.values.reading = Reading::Kept;
    // The checks stand in a closure, which never tracks its caller.
    let exit_tracks_caller = std::mem::take(&mut writer.context.exit_tracks_caller);
    let statements = wrap_all(writer, contract, wrapping);
    writer.context.exit_tracks_caller = exit_tracks_caller;

    let conditions = writer.source().conditions();
    let wraps = emit!(writer, #(#conditions #statements)*);
    if statements.is_empty() || writer.source().mode.runs != Runs::Never {
        return wraps;
    }
    let name = wrapping.name;
    emit!(writer, if false { #wraps #conditions let _ = &#name; __rt::never() })
}

/// A local that holds a closure, or an `Option` or a `Result` of one.
struct Shadowed<'w> {
    name: &'w Ident,
    is_wrapped: bool,
    span: Span,
}

impl Shadowed<'_> {
    /// Replaces it by `body`, in which the closure is `__function`.
    fn map(&self, opening: &TokenStream, body: &TokenStream) -> TokenStream {
        let name = self.name;
        if self.is_wrapped {
            emit!(self, let #name = #name #opening.map(|__function| #body);)
        } else {
            emit!(self, let #name = { let __function = #name #opening; #body };)
        }
    }

    fn add_layer(&self, layer: &Layer) -> Vec<TokenStream> {
        let name = self.name;
        let cast_to = |ty: &Option<TokenStream>| ty.as_ref().map(|ty| emit!(self, as #ty));
        match layer {
            Layer::Pointer { path, cast } => {
                let cast = cast_to(cast);
                vec![self.map(
                    &TokenStream::new(),
                    &emit!(self, #path::new(__function) #cast),
                )]
            }
            Layer::Reference { borrow, cast } => {
                let cast = cast_to(cast);
                let lent = if self.is_wrapped {
                    emit!(self, match #borrow __lent {
                        __rt::Some(__function) => __rt::Some(__function #cast),
                        __rt::None => __rt::None,
                    })
                } else {
                    emit!(self, #borrow __lent #cast)
                };
                vec![
                    emit!(self, let mut __lent = #name;),
                    emit!(self, let #name = #lent;),
                ]
            }
            Layer::Outside => vec![emit!(self, let #name = &#name;)],
        }
    }
}

fn wrap_all(writer: &mut Writer<'_>, contract: &Node, wrapping: &Wrapping<'_>) -> Vec<TokenStream> {
    let Wrapping {
        name,
        callable,
        about,
    } = wrapping;
    // Where the type is not spelled, a contract that allows `None` is all that tells of an `Option`.
    let is_unspelled = callable.signature.is_none() && callable.inputs.is_empty();
    let allows_none = match &contract.kind {
        Kind::Any(branches) => branches.iter().any(Node::is_none),
        kind => matches!(kind, Kind::Optional(_)),
    };
    let shadowed = Shadowed {
        name,
        is_wrapped: callable.is_wrapped || is_unspelled && allows_none,
        span: writer.span,
    };
    let mut statements = Vec::new();
    for function in contract.functions() {
        let closure = checking_closure(writer, function, callable, about);
        statements.push(shadowed.map(&callable.opening, &closure));
        for layer in &callable.layers {
            statements.extend(shadowed.add_layer(layer));
        }
    }
    statements
}

/// The closure that calls `__function`.
fn checking_closure(
    writer: &mut Writer<'_>,
    function: &Node,
    callable: &Callable,
    about: &About,
) -> TokenStream {
    let Kind::Function { parameters, result } = &function.kind else {
        unreachable!("a function contract")
    };
    let names: Vec<Ident> = (0..parameters.len())
        .map(|index| writer.ident(&format!("__input{index}")))
        .collect();
    let per_call = writer.variables.unset();
    let on_call = check_arguments(writer, parameters, &names, about);
    let on_return = result
        .as_deref()
        .map(|contract| check_result(writer, contract, about));
    // Another closure may bind the same names, to values of other types.
    let declarations = writer.variables.confine(&per_call, writer.span);
    let copies = copy_variables(writer, function);

    let mut types = Vec::new();
    for index in 0..names.len() {
        let ty = callable.inputs.get(index).and_then(Option::as_ref);
        types.push(ty.map(|ty| emit!(writer, : #ty)));
    }
    let mut inference = None;
    if callable.signature.is_none() && types.iter().any(Option::is_none) {
        // The checks probe the arguments' types, so these must be known before them.
        inference =
            Some(emit!(writer, if false { let _ = __function(#(#names),*); __rt::never() }));
    }
    let mut closure = emit!(writer, move |#(#names #types),*| {
        #inference #copies #declarations #on_call
        let __result = __function(#(#names),*);
        #on_return
        __result
    });
    if let Some(signature) = &callable.signature {
        closure = with_signature(&closure, signature);
    }
    let values = writer.values.clone_all(writer.span);
    emit!(writer, { let mut __function = __function; #copies #values #closure })
}

fn check_arguments(
    writer: &mut Writer<'_>,
    contracts: &[Node],
    names: &[Ident],
    closure: &About,
) -> TokenStream {
    let mut checks = TokenStream::new();
    let mut wraps = TokenStream::new();
    for (index, (contract, name)) in contracts.iter().zip(names).enumerate() {
        let about = &closure.argument(index + 1);
        let value = emit!(writer, &#name);
        let statement = enforce(writer, contract, &value, about);
        checks.extend(if_it_runs(writer, &statement));
        wraps.extend(wrap_all(
            writer,
            contract,
            &Wrapping {
                name,
                callable: &Callable::default(),
                about,
            },
        ));
    }
    emit!(writer, #checks #wraps)
}

fn check_result(writer: &mut Writer<'_>, contract: &Node, closure: &About) -> TokenStream {
    let about = &closure.result();
    let value = emit!(writer, __success);
    let statement = enforce(writer, contract, &value, about);
    let statement = emit!(writer, if let __rt::Some(__success) = __rt::outcome(&__result).success(&__result) { #statement });
    let check = if_it_runs(writer, &statement);
    let name = &writer.ident("__result");
    let wraps = wrap_all(
        writer,
        contract,
        &Wrapping {
            name,
            callable: &Callable::default(),
            about,
        },
    );
    emit!(writer, #check #(#wraps)*)
}

/// Each call starts from the variables as they were outside.
fn copy_variables(writer: &Writer<'_>, function: &Node) -> TokenStream {
    let used = function.variables();
    let mut copies = TokenStream::new();
    for local in writer.variables.iter().filter(|local| local.may_be_set) {
        if local.is_upper_case() || used.iter().any(|variable| variable.name == local.name) {
            let ident = local.ident(writer.span);
            copies.extend(emit!(writer, let mut #ident = __rt::Clone::clone(&#ident);));
        }
    }
    copies
}

fn if_it_runs(writer: &Writer<'_>, statement: &TokenStream) -> TokenStream {
    match writer.condition() {
        Some(condition) => emit!(writer, if #condition { #statement }),
        None => emit!(writer, { #statement }),
    }
}
