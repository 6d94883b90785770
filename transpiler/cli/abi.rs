//! The numbers that the compiler and the runtime share, read from `runtime-c/abi.h` by bindgen.

#![allow(non_camel_case_types)]

include!(concat!(env!("OUT_DIR"), "/abi.rs"));

sprite_backend::assert_same_abi!();
