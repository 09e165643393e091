fn main() {
    cc::Build::new().file("src/shim.c").warnings(false).compile("ellog_pari_shim");
    println!("cargo:rustc-link-lib=pari");
    println!("cargo:rerun-if-changed=src/shim.c");
}
