//! The statements that go before and after a function's body.

use contracts_grammar::__private::ast::{Contract, Form};
use contracts_grammar::__private::check::Runs;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{ReturnType, Signature, Type};

use super::body::Usage;
use super::callable;
use super::item::{Parameter, bare};
use crate::contracts::{Contracts, OnFailure};
use crate::fragment::{self, Syntax};
use crate::generate::{About, Blame, Generator, Wrapping, hygienic};
use crate::valid::functions;

#[derive(Default)]
pub struct Checks {
    pub before: TokenStream,
    /// These read `__result`. It is empty if none of them ever runs.
    pub after: TokenStream,
    /// The checks on exit, if none of them ever runs.
    pub never_after: TokenStream,
    pub usage: Usage,
    /// Whether any check ever runs.
    pub run: bool,
    /// In which builds a bad argument is reported at a location.
    pub reports_arguments: Option<Runs>,
    /// The result is a closure that gets wrapped.
    pub wraps_result: bool,
}

pub fn generate(contracts: &Contracts, signature: &Signature, parameters: &[Parameter]) -> Checks {
    let span = hygienic(Span::call_site());
    let idents: Vec<Ident> = parameters.iter().map(|parameter| parameter.ident.clone()).collect();
    let (mut generator, mut checks) = (Generator::new(contracts, &idents), Checks::default());
    let declarations = generator.declarations();
    let (mut entry, mut lasting, mut exit) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
    let (mut entry_wraps, mut exit_wraps) = (TokenStream::new(), TokenStream::new());
    let mut exit_runs = false;
    let never_returns =
        matches!(&signature.output, ReturnType::Type(_, output) if matches!(bare(output), Type::Never(_)));

    for &index in &contracts.plan.order {
        let (source, contract) = (&contracts.sources[index], &contracts.checks[index].contract);
        let parameter = parameters.iter().find(|parameter| Some(&parameter.name) == source.parameter.as_ref());
        let about = About {
            function: signature.ident.unraw().to_string(),
            subject: parameter.map_or_else(|| "the result".to_owned(), |parameter| format!("`{}`", parameter.name)),
            blame: if source.on_exit { Blame::Function } else { Blame::Caller },
        };
        if source.on_exit && never_returns {
            continue;
        }
        let conditions = parameter.map(|parameter| &parameter.conditions);
        let value = parameter.map(|parameter| borrow(parameter, contract));
        let check = match &value {
            Some(value) if source.on_exit => generator.on_exit(index, value, &about),
            Some(value) => generator.on_entry(index, value, &about),
            None => generator.on_result(index, &about),
        };
        let check = quote_spanned!(span=> #conditions { #check });
        let runs = source.mode.runs != Runs::Never;
        checks.run |= runs;
        let names = source.parameter.iter().cloned().chain(used_in(
            contract,
            &[Syntax::Expression, Syntax::Pattern],
            parameters,
        ));
        checks.usage.on_entry.extend(used_in(contract, &[Syntax::Value], parameters));
        if source.on_exit {
            exit.extend(check);
            exit_runs |= runs;
            checks.usage.on_exit.extend(names);
        } else {
            entry.extend(check);
            checks.usage.on_entry.extend(names);
            if runs && matches!(source.mode.on_failure, OnFailure::Panic | OnFailure::Warn) {
                checks.reports_arguments = checks.reports_arguments.max(Some(source.mode.runs));
            }
        }

        if !functions(contract).is_empty() {
            let declared = match (parameter, &signature.output) {
                (Some(parameter), _) => parameter.ty.as_ref(),
                (None, ReturnType::Type(_, output)) => Some(&**output),
                (None, ReturnType::Default) => None,
            };
            let callable = declared.map(|ty| callable::read(ty, &signature.generics)).unwrap_or_default();
            let name = parameter.map_or_else(|| Ident::new("__result", span), |parameter| parameter.ident.clone());
            let wrap = generator.wrap(index, &Wrapping { name: &name, conditions, callable: &callable, about: &about });
            if runs {
                checks.usage.wrapped.extend(source.parameter.clone());
                checks.wraps_result |= parameter.is_none();
            }
            if source.on_exit { &mut exit_wraps } else { &mut entry_wraps }.extend(wrap);
        }
        lasting.extend(generator.copy_scoped());
    }

    // An `async fn` should hold no variables across an `await` unless it needs them.
    let outlasts_entry = !exit.is_empty() || !entry_wraps.is_empty();
    checks.before = quote!(#declarations #entry #lasting #entry_wraps);
    if !outlasts_entry {
        let before = checks.before;
        checks.before = quote_spanned!(span=> { #before });
    }
    *(if exit_runs { &mut checks.after } else { &mut checks.never_after }) = quote!(#exit #exit_wraps);
    checks
}

/// Reborrowing keeps a reference in its register. Only `isinstance(&T)` could tell the difference.
fn borrow(Parameter { ident, ty, .. }: &Parameter, contract: &Contract) -> TokenStream {
    let is_reference = matches!(ty.as_ref().map(bare), Some(Type::Reference(_)));
    let star = (is_reference && !contract.contains(&|form| matches!(form, Form::Instance(_)))).then(|| quote!(*));
    quote_spanned!(hygienic(ident.span())=> &#star #ident)
}

/// The parameters that some kinds of Rust code in a contract use.
fn used_in(contract: &Contract, kinds: &[Syntax], parameters: &[Parameter]) -> Vec<String> {
    let mut names = Vec::new();
    fragment::walk(contract, &mut |rust, syntax| {
        if kinds.contains(&syntax) {
            let tokens = fragment::tokens(rust, Span::call_site(), &[]);
            let used = parameters.iter().filter(|parameter| fragment::mentions(tokens.clone(), &parameter.name));
            names.extend(used.map(|parameter| parameter.name.clone()));
        }
    });
    names
}
