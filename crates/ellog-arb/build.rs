//! Links Arb: a library of its own beside FLINT 2, and a part of FLINT 3.

use std::{env, fs, path::PathBuf};

fn main() {
    cc::Build::new().files(["src/exact.c", "src/roots.c", "src/sparse.c"]).warnings(false).compile("ellog_arb_exact");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let probe = folder.join("probe.c");
    fs::write(&probe, "#include <flint/arb.h>\n").expect("OUT_DIR is writable");
    let mut compiler = cc::Build::new().get_compiler().to_command();
    let inside_flint = compiler.arg("-E").arg(&probe).output().is_ok_and(|run| run.status.success());
    if !inside_flint {
        // Debian renames the library, since another package owns the name `arb`.
        fs::write(&probe, "int main(void) { return 0; }\n").expect("OUT_DIR is writable");
        let mut linker = cc::Build::new().get_compiler().to_command();
        linker.arg(&probe).arg("-lflint-arb").arg("-o").arg(folder.join("probe"));
        let renamed = linker.output().is_ok_and(|run| run.status.success());
        println!("cargo:rustc-link-lib={}", if renamed { "flint-arb" } else { "arb" });
    }
    println!("cargo:rustc-link-lib=flint");
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo:rerun-if-changed=src/exact.c");
    println!("cargo:rerun-if-changed=src/roots.c");
    println!("cargo:rerun-if-changed=src/sparse.c");
}
