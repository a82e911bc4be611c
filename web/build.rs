//! Gives the WebAssembly module a stack as large as a program's main thread has. The default is
//! 1 MiB, and the most deeply nested patterns need 2.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family.contains("wasm")) {
        println!("cargo::rustc-link-arg=-zstack-size={}", 8 << 20);
    }
}
