//! Tests over the public corpus show as ignored unless `GATEPRESS_SHARED` names its folder.

fn main() {
    println!("cargo::rerun-if-env-changed=GATEPRESS_SHARED");
    if std::env::var_os("GATEPRESS_SHARED").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
