//! Runs rustc against the very libraries that this test was built with.
//!
//! Cargo's folder also holds older builds of each crate, and builds with other features. A type's
//! `TypeId` differs from each build to the next, so a small program that prints one tells them apart.

use std::any::TypeId;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

macro_rules! externs {
    ($($library:ident::$known:path),*) => {
        vec![$(find(stringify!($library), stringify!($known), {
            use $library::{$known as Known};
            TypeId::of::<Known>()
        })),*]
    };
}

static EXTERNS: LazyLock<Vec<String>> = LazyLock::new(|| {
    externs!(
        gatepress_engine::Setup,
        gatepress_hdl::internal::Place,
        gatepress_netlist::Netlist,
        tempfile::TempDir
    )
});

/// Compiles `main.rs` in `folder` to the program `main`.
pub fn rustc(folder: &Path) -> Command {
    rustc_with(folder, &EXTERNS)
}

fn rustc_with(folder: &Path, externs: &[String]) -> Command {
    let mut command = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
    command
        .args(["main.rs", "--edition=2024", "--cap-lints=allow"])
        .args([
            "-Copt-level=0",
            "-Cdebug-assertions=off",
            "-Coverflow-checks=off",
        ])
        .args(["-Ccodegen-units=1", "-Cembed-bitcode=no"])
        .arg(format!("-Ldependency={}", dependencies().display()))
        .args(externs)
        .current_dir(folder);
    command
}

fn dependencies() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// The flag for the build of `library` in which the type `known` has this `id`.
fn find(library: &str, known: &str, id: TypeId) -> String {
    let prefix = format!("lib{library}-");
    let mut builds = Vec::from_iter(fs::read_dir(dependencies()).unwrap().flatten());
    builds.retain(|file| {
        let name = file.file_name().display().to_string();
        name.starts_with(&prefix) && name.ends_with(".rlib")
    });
    builds.sort_by_key(|file| Reverse(file.metadata().and_then(|own| own.modified()).ok()));

    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let probe = format!(
        r#"fn main() {{ print!("{{:?}}", std::any::TypeId::of::<{library}::{known}>()) }}"#
    );
    fs::write(folder.path().join("main.rs"), probe).unwrap();
    let is_ours = |flag: &String| {
        let built = rustc_with(folder.path(), std::slice::from_ref(flag)).output();
        built.expect("rustc is beside cargo").status.success()
            && Command::new(folder.path().join("main"))
                .output()
                .unwrap()
                .stdout
                == format!("{id:?}").as_bytes()
    };
    let mut flags =
        (builds.iter()).map(|file| format!("--extern={library}={}", file.path().display()));
    (flags.find(is_ours)).unwrap_or_else(|| panic!("no build of {library} is the one in this test"))
}
