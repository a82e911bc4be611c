//! Tells the code which version of Python it is built for, and links as an extension must.

fn main() {
    pyo3_build_config::use_pyo3_cfgs();
    pyo3_build_config::add_extension_module_link_args();
}
