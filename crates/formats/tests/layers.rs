//! The modules of this crate stand in layers: none uses another that leads back to it.
//!
//! A path counts towards the file that defines its item, so a re-export is followed and is no
//! use of its own. `Raster::read` counts towards the file of its `impl`; a call after a dot is not
//! seen.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names from the crate's root down to a module or an item.
type Path = Vec<String>;
type Graph = BTreeMap<Path, BTreeSet<Path>>;

/// The paths in one file, as they are written.
#[derive(Default)]
struct Module {
    /// What each `use` brings in, by the name that it gets.
    imports: BTreeMap<String, Path>,
    used: Vec<Path>,
    /// The type and name of each function in an `impl`.
    functions: Vec<[String; 2]>,
}

fn is(token: &TokenTree, word: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == word
}

/// Takes one path from the front of `tokens`, or several if it ends in braces.
fn take_paths(tokens: &mut &[TokenTree], mut path: Path) -> Vec<(String, Path)> {
    while let [TokenTree::Ident(name), rest @ ..] = *tokens {
        if name != "self" || path.is_empty() {
            path.push(name.to_string());
        }
        match rest {
            [a, b, rest @ ..] if is(a, ":") && is(b, ":") => *tokens = rest,
            [word, alias, rest @ ..] if is(word, "as") => {
                *tokens = rest;
                return vec![(alias.to_string(), path)];
            }
            _ => {
                *tokens = rest;
                return vec![(path[path.len() - 1].clone(), path)];
            }
        }
    }
    match *tokens {
        [TokenTree::Group(group), rest @ ..] if group.delimiter() == Delimiter::Brace => {
            *tokens = rest;
            let inner = Vec::from_iter(group.stream());
            let branches = inner.split(|token| is(token, ","));
            (branches.filter(|branch| !branch.is_empty()))
                .flat_map(|mut branch| take_paths(&mut branch, path.clone()))
                .collect()
        }
        _ => vec![("*".into(), path)],
    }
}

impl Module {
    fn scan(&mut self, stream: TokenStream) {
        let all = Vec::from_iter(stream);
        let (mut tokens, mut is_public) = (&all[..], false);
        while let [first, rest @ ..] = tokens {
            match (first, rest) {
                (_, [name, _, rest @ ..]) if is(first, "mod") && is(name, "tests") => tokens = rest,
                (_, [owner, TokenTree::Group(block), ..]) if is(first, "impl") => {
                    let items = Vec::from_iter(block.stream());
                    let names = items.windows(2).filter(|pair| is(&pair[0], "fn"));
                    self.functions
                        .extend(names.map(|pair| [owner.to_string(), pair[1].to_string()]));
                    tokens = rest;
                }
                // `pub(in crate::raster)` uses nothing.
                (_, [TokenTree::Group(_), rest @ ..] | rest) if is(first, "pub") => {
                    is_public = is(&rest[0], "use");
                    tokens = rest;
                }
                _ if is(first, "use") => {
                    tokens = rest;
                    for (name, path) in take_paths(&mut tokens, Path::new()) {
                        self.used.extend((!is_public).then(|| path.clone()));
                        self.imports.insert(name, path);
                    }
                    is_public = false;
                }
                (TokenTree::Ident(_), [a, b, ..]) if is(a, ":") && is(b, ":") => {
                    let paths = take_paths(&mut tokens, Path::new());
                    self.used.extend(paths.into_iter().map(|(_, path)| path));
                }
                (TokenTree::Group(group), _) => {
                    self.scan(group.stream());
                    tokens = rest;
                }
                _ => tokens = rest,
            }
        }
    }
}

/// The module that defines what `path` names in the module `from`. Another crate's item, like a
/// local one, gives `from` itself.
fn home(modules: &BTreeMap<Path, Module>, from: &Path, path: &[String]) -> Path {
    let Some((name, rest)) = path.split_first() else {
        return from.clone();
    };
    let child = [from, std::slice::from_ref(name)].concat();
    let next = match (name.as_str(), modules[from].imports.get(name)) {
        ("crate", _) => Path::new(),
        ("self", _) => from.clone(),
        ("super", _) => from[..from.len() - 1].to_vec(),
        // A function may have the name of its module, so a last name is first looked up as an item.
        (_, Some(import)) if import.len() > 1 && rest.is_empty() => {
            return home(modules, from, import);
        }
        _ if modules.contains_key(&child) => child,
        (_, Some(import)) if import[0] != *name => {
            return home(modules, from, &[import, rest].concat());
        }
        _ => return from.clone(),
    };
    home(modules, &next, rest)
}

/// As [`home`], but for `Type::function` the module with that `impl`.
fn definer(modules: &BTreeMap<Path, Module>, from: &Path, path: &[String]) -> Path {
    let owner = home(modules, from, path);
    let defines = |(name, module): &(&Path, &Module)| {
        let function = module.functions.iter().find(|f| path.ends_with(*f));
        function.is_some_and(|function| home(modules, name, &function[..1]) == owner)
    };
    let found = modules.iter().find(defines);
    found.map_or(owner, |(name, _)| name.clone())
}

/// Which module uses which, with all that lies deeper than `depth` taken for its ancestor.
fn graph(sources: &[(String, String)], depth: usize) -> Graph {
    let mut modules = BTreeMap::<Path, Module>::new();
    for (file, source) in sources {
        let names = file.trim_end_matches(".rs").split('/');
        let path = names.filter(|name| !matches!(*name, "mod" | "lib"));
        let module = modules.entry(path.map(str::to_owned).collect());
        module.or_default().scan(source.parse().unwrap());
    }
    let cut = |path: &Path| path[..path.len().min(depth)].to_vec();
    let mut graph = Graph::new();
    for (from, module) in &modules {
        let homes = (module.used.iter()).map(|path| cut(&definer(&modules, from, path)));
        let others = homes.filter(|home| *home != cut(from));
        graph.entry(cut(from)).or_default().extend(others);
    }
    graph
}

/// One circle, as `a -> b -> a`.
fn circle(mut graph: Graph) -> Option<String> {
    // What uses nothing lies on no circle. Once all such are gone, every walk runs into one.
    while let Some((leaf, _)) = graph.iter().find(|(_, used)| used.is_empty()) {
        let leaf = leaf.clone();
        graph.remove(&leaf);
        graph.values_mut().for_each(|used| _ = used.remove(&leaf));
    }
    let mut walk = vec![graph.keys().next()?];
    loop {
        let next = graph[*walk.last()?].first()?;
        let start = walk.iter().position(|seen| *seen == next);
        walk.push(next);
        if let Some(start) = start {
            let names = walk[start..].iter().map(|path| path.join("::"));
            return Some(Vec::from_iter(names).join(" -> "));
        }
    }
}

/// The name and text of each source file.
fn sources() -> Vec<(String, String)> {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut folders, mut sources) = (vec![String::new()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder)).unwrap() {
            let name = folder.clone() + entry.unwrap().file_name().to_str().unwrap();
            let path = root.join(&name);
            if path.is_dir() {
                folders.push(name + "/");
            } else if name.ends_with(".rs") {
                sources.push((name, fs::read_to_string(path).unwrap()));
            }
        }
    }
    sources
}

const FILES: usize = usize::MAX;
const FOLDERS: usize = 1;

#[test]
fn no_module_uses_one_that_leads_back_to_it() {
    let sources = sources();
    assert_eq!(circle(graph(&sources, FILES)), None);
    assert_eq!(circle(graph(&sources, FOLDERS)), None);
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    for (file, line, depth) in [
        ("raster/hgt.rs", "use super::readers;", FILES),
        ("raster/hgt.rs", "use super::{Rows as R, Pixels};", FILES),
        ("raster/npy.rs", "fn f() { super::npz::open() }", FILES),
        ("raster/npy.rs", "use crate::raster::npz::*;", FILES),
        ("raster/esri.rs", "fn f() { crate::read() }", FILES),
        ("surface/mod.rs", "fn f() { obj::read() }", FILES),
        ("text/split.rs", "use crate::Input;", FOLDERS),
        ("raster/hgt.rs", "use crate::table::Decimal;", FOLDERS),
    ] {
        let mut sources = sources();
        let (_, source) = sources.iter_mut().find(|(name, _)| name == file).unwrap();
        source.push_str(line);
        assert!(circle(graph(&sources, depth)).is_some(), "{file}: {line}");
    }
}
