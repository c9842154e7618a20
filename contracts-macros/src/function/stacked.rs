//! Two attributes that were imported under different names are expanded one after the other, and
//! cannot share their variables. So the first leaves a list of its own for the second to find.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::contracts::Contracts;
use crate::item::Function;

use crate::fragment::hygienic;

const BUILT_IN: [&str; 9] = [
    "allow",
    "cfg",
    "cfg_attr",
    "doc",
    "expect",
    "inline",
    "must_use",
    "test",
    "track_caller",
];

/// Whether the function has an attribute that may be this one under another name.
pub fn may_follow(function: &Function) -> bool {
    let is_built_in =
        |attribute: &syn::Attribute| BUILT_IN.iter().any(|name| attribute.path().is_ident(name));
    !function.attributes.iter().all(is_built_in)
}

pub fn marker(function: &Function, contracts: &Contracts) -> Option<TokenStream> {
    if contracts.variables.is_empty() || !may_follow(function) {
        return None;
    }
    let names: Vec<&str> = contracts
        .variables
        .iter()
        .map(|declared| declared.name.as_str())
        .collect();
    let list = format!(" {} ", names.join(" "));
    Some(quote_spanned!(hygienic(Span::call_site())=> let __variables = #list;))
}

pub fn refuse_sharing(function: &Function, contracts: &Contracts) -> syn::Result<()> {
    let start: Vec<TokenTree> = function.body.stream().into_iter().take(4).collect();
    let list = match &start[..] {
        [_, TokenTree::Ident(name), _, TokenTree::Literal(list)] if name == "__variables" => {
            list.to_string()
        }
        _ => return Ok(()),
    };
    let mut names = contracts.variables.iter().map(|declared| &declared.name);
    let Some(name) = names.find(|name| list.contains(&format!(" {name} "))) else {
        return Ok(());
    };
    let message = format!(
        "`{name}` is also a variable of an attribute with another name, and cannot be shared with it"
    );
    Err(syn::Error::new(
        Span::call_site(),
        format!("{message}\nhelp: write both attributes with one name"),
    ))
}
