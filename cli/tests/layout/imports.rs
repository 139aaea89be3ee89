//! Which files of a crate use which, following re-exports to the file that defines each name.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::iter::Peekable;
use std::path::Path;

type Names = Vec<String>;

/// For each file, by its module path: each path in it, and the name that a `use` binds it to.
pub struct Modules(BTreeMap<Names, Vec<(Names, Option<String>)>>);

impl Modules {
    pub fn read(source: &Path) -> Self {
        let mut modules = Self(BTreeMap::new());
        modules.read_folder(source, &[]);
        modules
    }

    /// Each file and a file that it uses.
    pub fn imports(&self) -> BTreeSet<(String, String)> {
        let mut imports = BTreeSet::new();
        for (module, paths) in &self.0 {
            let used = paths
                .iter()
                .map(|(path, _)| self.resolve(module.clone(), path));
            imports.extend(used.map(|used| (module.join("::"), used.join("::"))));
        }
        imports
    }

    /// A folder's own module declares the files in it and they build on it, which is no such pair.
    pub fn mutual_imports(&self) -> Vec<(String, String)> {
        let imports = self.imports();
        let is_pair = |(a, b): &&(String, String)| {
            let holds = a.is_empty() || b.starts_with(&format!("{a}::"));
            a < b && !holds && imports.contains(&(b.clone(), a.clone()))
        };
        imports.iter().filter(is_pair).cloned().collect()
    }

    fn read_folder(&mut self, folder: &Path, module: &[String]) {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
            let own = match &*stem {
                "lib" | "mod" => module.to_vec(),
                _ => [module, &[stem]].concat(),
            };
            if path.is_dir() {
                self.read_folder(&path, &own);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.0
                    .insert(own, paths_in(&fs::read_to_string(path).unwrap()));
            }
        }
    }

    /// The file that a path leads to from `at`. A path into another crate stays where it is.
    fn resolve(&self, mut at: Names, path: &[String]) -> Names {
        for (index, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match &**name {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let mut uses = self.0.get(&at).into_iter().flatten();
                    let binds = |(source, bound): &&(Names, Option<String>)| {
                        bound.as_ref() == Some(name) && source[0] != *name
                    };
                    return match uses.find(binds) {
                        Some((source, _)) => {
                            self.resolve(at, &[source, &path[index + 1..]].concat())
                        }
                        None => at,
                    };
                }
            }
        }
        at
    }
}

/// Leaves out comments and the unit tests, which end a file.
fn paths_in(text: &str) -> Vec<(Names, Option<String>)> {
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = text.lines().map(|line| line.split("//").next().unwrap());
    let spaced = |c: char| match c {
        _ if c.is_alphanumeric() || c == '_' => c.to_string(),
        _ => format!(" {c} "),
    };
    let code = String::from_iter(code.flat_map(|line| line.chars().chain([' '])).map(spaced));
    let code = code.replace(":  :", "::");
    let mut words = code.split_whitespace().peekable();
    let mut paths = Vec::new();
    while let Some(&word) = words.peek() {
        if word == "use" {
            words.next();
            read_tree(&mut words, Vec::new(), true, &mut paths);
        } else if word == "crate" || word == "super" {
            read_tree(&mut words, Vec::new(), false, &mut paths);
        } else {
            words.next();
        }
    }
    paths
}

fn read_tree<'a>(
    words: &mut Peekable<impl Iterator<Item = &'a str>>,
    mut path: Names,
    binds: bool,
    paths: &mut Vec<(Names, Option<String>)>,
) {
    while let Some(word) = words.next() {
        if word == "{" {
            while words.next_if_eq(&"}").is_none() && words.peek().is_some() {
                read_tree(words, path.clone(), binds, paths);
                words.next_if_eq(&",");
            }
            return;
        }
        if word != "self" || path.is_empty() {
            path.push(word.to_owned());
        }
        if words.next_if_eq(&"::").is_none() {
            break;
        }
    }
    let renamed = words.next_if_eq(&"as").and_then(|_| words.next());
    let name = renamed.map(str::to_owned).or(path.last().cloned());
    paths.push((path, name.filter(|_| binds)));
}
