//! The few edits to a body that cannot simply go into a closure.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Pat, Stmt};

use crate::generate::hygienic;

/// Macros of the standard library, none of which returns from the function that uses it.
const PLAIN_MACROS: [&str; 30] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include_str",
    "line",
    "matches",
    "module_path",
    "option_env",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Visits the expressions that belong to the function itself, innermost first.
struct Own<F> {
    edit: F,
    may_hide_an_exit: bool,
}

impl<F: FnMut(&mut Expr)> VisitMut for Own<F> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_)) {
            visit_mut::visit_expr_mut(self, expr);
            (self.edit)(expr);
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let is_plain = call.path.segments.last().is_some_and(|last| PLAIN_MACROS.iter().any(|name| last.ident == name));
        self.may_hide_an_exit |= !is_plain || may_exit(call.tokens.clone());
    }
}

fn may_exit(tokens: TokenStream) -> bool {
    let mut previous = String::new();
    tokens.into_iter().any(|token| {
        let name = std::mem::take(&mut previous);
        match token {
            TokenTree::Group(group) => may_exit(group.stream()),
            TokenTree::Ident(ident) => {
                previous = ident.to_string();
                previous == "return"
            }
            TokenTree::Punct(punct) if punct.as_char() == '!' && punct.spacing() == proc_macro2::Spacing::Alone => {
                !name.is_empty() && !PLAIN_MACROS.contains(&name.as_str())
            }
            TokenTree::Punct(punct) => punct.as_char() == '?',
            TokenTree::Literal(_) => false,
        }
    })
}

/// Turns each `return` and `?` into a `break '__body`, unless a macro may hide one.
pub fn breaking(mut body: Block) -> Option<Block> {
    let span = hygienic(Span::call_site());
    let edit = |expr: &mut Expr| match expr {
        Expr::Return(syn::ExprReturn { attrs, expr: value, .. }) => {
            let value = value.as_ref().map(|value| quote_spanned!(span=> (#value)));
            *expr = Expr::Verbatim(quote_spanned!(span=> #(#attrs)* break '__body #value));
        }
        Expr::Try(syn::ExprTry { attrs, expr: value, .. }) => {
            *expr = Expr::Verbatim(quote_spanned!(span=> #(#attrs)* (match __rt::Question::ask(#value) {
                __rt::Ok(__value) => __value,
                __rt::Err(__result) => break '__body __returns.expect(__result),
            })));
        }
        _ => {}
    };
    let mut visitor = Own { edit, may_hide_an_exit: false };
    visitor.visit_block_mut(&mut body);
    (!visitor.may_hide_an_exit).then_some(body)
}

/// Turns each `Location::caller()` into `__caller`, which was read outside the closure.
pub fn with_known_caller(mut body: Block) -> Block {
    let edit = |expr: &mut Expr| {
        let Expr::Call(call) = expr else { return };
        let Expr::Path(function) = &*call.func else { return };
        let names: Vec<String> = function.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if matches!(&names[..], [.., owner, name] if owner == "Location" && name == "caller") {
            // The path stays in use, or its import would be reported as unused.
            *expr = Expr::Verbatim(quote_spanned!(hygienic(Span::call_site())=> ({ let _ = #function; __caller })));
        }
    };
    Own { edit, may_hide_an_exit: false }.visit_block_mut(&mut body);
    body
}

/// Writes out the parameter types that a returned closure would have inferred from `impl Fn(…)`.
pub fn with_typed_closures(mut body: Block, inputs: &[Option<syn::Type>]) -> Block {
    let edit = |expr: &mut Expr| {
        if let Expr::Return(syn::ExprReturn { expr: Some(value), .. }) = expr {
            annotate(value, inputs);
        }
    };
    Own { edit, may_hide_an_exit: false }.visit_block_mut(&mut body);
    annotate_tail(&mut body, inputs);
    body
}

fn annotate_tail(block: &mut Block, inputs: &[Option<syn::Type>]) {
    if let Some(Stmt::Expr(tail, None)) = block.stmts.last_mut() {
        annotate(tail, inputs);
    }
}

fn annotate(result: &mut Expr, inputs: &[Option<syn::Type>]) {
    match result {
        Expr::Closure(closure) => {
            for (pattern, ty) in closure.inputs.iter_mut().zip(inputs) {
                if let (false, Some(ty)) = (matches!(pattern, Pat::Type(_)), ty) {
                    *pattern = Pat::Verbatim(quote::quote!(#pattern: #ty));
                }
            }
        }
        Expr::Block(block) => annotate_tail(&mut block.block, inputs),
        Expr::Paren(paren) => annotate(&mut paren.expr, inputs),
        Expr::If(branch) => {
            annotate_tail(&mut branch.then_branch, inputs);
            branch.else_branch.iter_mut().for_each(|(_, otherwise)| annotate(otherwise, inputs));
        }
        Expr::Match(choice) => choice.arms.iter_mut().for_each(|arm| annotate(&mut arm.body, inputs)),
        Expr::Call(call) if is_ok_or_some(&call.func) => {
            call.args.iter_mut().for_each(|argument| annotate(argument, inputs));
        }
        _ => {}
    }
}

fn is_ok_or_some(function: &Expr) -> bool {
    matches!(function, Expr::Path(name) if name.path.is_ident("Ok") || name.path.is_ident("Some"))
}
