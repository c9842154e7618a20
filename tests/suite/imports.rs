//! Finds out which source files of a crate use which others.
//!
//! It reads tokens and not a syntax tree, so it also sees the paths inside macros.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the root of the crate, such as `["report", "trace", "Trace"]`.
pub type ItemPath = Vec<String>;

/// For each file, given as its module, the other files that define what it names.
pub type Graph = BTreeMap<ItemPath, BTreeSet<ItemPath>>;

#[derive(Default)]
pub struct Crate {
    /// The paths that each file names, other than to re-export them.
    named: Graph,
    /// Where each re-export leads.
    reexports: BTreeMap<ItemPath, ItemPath>,
}

impl Crate {
    pub fn read(source_folder: &Path) -> Crate {
        let mut this = Crate::default();
        this.add_folder(source_folder, &[]);
        this
    }

    fn add_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut module = parent.to_vec();
            if name != "lib" && name != "mod" {
                module.push(name.to_owned());
            }
            if path.is_dir() {
                self.add_folder(&path, &module);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.add_file(module, &fs::read_to_string(&path).unwrap());
            }
        }
    }

    pub fn add_file(&mut self, module: ItemPath, source: &str) {
        self.named.insert(module.clone(), BTreeSet::new());
        self.scan(source.parse().unwrap(), &module, &module);
    }

    /// `module` differs from `file` inside a `mod name { … }`.
    fn scan(&mut self, stream: TokenStream, file: &ItemPath, module: &ItemPath) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut at = 0;
        while at < tokens.len() {
            let (before, rest) = tokens.split_at(at);
            at += 1;
            if let TokenTree::Group(group) = &rest[0] {
                let mut inner = module.clone();
                if let [.., keyword, name] = before
                    && is(keyword, "mod")
                {
                    inner.push(name.to_string());
                }
                self.scan(group.stream(), file, &inner);
            } else if starts_a_local_path(rest) {
                let mut paths = Vec::new();
                at += read_tree(rest, module.clone(), &mut paths) - 1;
                self.add_paths(paths, ends_in_pub_use(before), file, module);
            }
        }
    }

    fn add_paths(
        &mut self,
        paths: Vec<ItemPath>,
        is_reexport: bool,
        file: &ItemPath,
        module: &ItemPath,
    ) {
        for path in paths {
            if is_reexport {
                let alias = [&module[..], &path[path.len() - 1..]].concat();
                self.reexports.insert(alias, path);
            } else {
                self.named.get_mut(file).unwrap().insert(path);
            }
        }
    }

    fn defining_file(&self, path: &[String]) -> ItemPath {
        let is_file = |len: &usize| self.named.contains_key(&path[..*len]);
        let depth = (0..=path.len()).rev().find(is_file).unwrap_or(0);
        for len in depth + 1..=path.len() {
            if let Some(target) = self.reexports.get(&path[..len])
                && *target != path[..len]
            {
                return self.defining_file(target);
            }
        }
        path[..depth].to_vec()
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::new();
        for (file, paths) in &self.named {
            let used = paths.iter().map(|path| self.defining_file(path));
            graph.insert(file.clone(), used.filter(|used| used != file).collect());
        }
        graph
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn starts_a_local_path(tokens: &[TokenTree]) -> bool {
    let [first, colon, second_colon, ..] = tokens else {
        return false;
    };
    ["crate", "self", "super"]
        .iter()
        .any(|word| is(first, word))
        && is(colon, ":")
        && is(second_colon, ":")
}

fn ends_in_pub_use(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., visibility, TokenTree::Group(_), keyword] | [.., visibility, keyword] => {
            is(visibility, "pub") && is(keyword, "use")
        }
        _ => false,
    }
}

/// Adds each path in `a::{b, c::d}` to `paths`, and gives the number of tokens that it has read.
fn read_tree(tokens: &[TokenTree], mut path: ItemPath, paths: &mut Vec<ItemPath>) -> usize {
    let mut at = 0;
    loop {
        match tokens.get(at) {
            Some(TokenTree::Ident(word)) if word == "crate" => path.clear(),
            Some(TokenTree::Ident(word)) if word == "super" => _ = path.pop(),
            Some(TokenTree::Ident(word)) if word == "self" => {}
            Some(TokenTree::Ident(word)) => path.push(word.to_string()),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let inside: Vec<TokenTree> = group.stream().into_iter().collect();
                for branch in inside
                    .split(|token| is(token, ","))
                    .filter(|branch| !branch.is_empty())
                {
                    read_tree(branch, path.clone(), paths);
                }
                return at + 1;
            }
            _ => break,
        }
        at += 1;
        match &tokens[at..] {
            [first, second, ..] if is(first, ":") && is(second, ":") => at += 2,
            _ => break,
        }
    }
    paths.push(path);
    at
}
