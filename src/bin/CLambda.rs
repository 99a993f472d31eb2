//! The `CLambda` command that the Buenos Aires assignment asks for.

#![allow(non_snake_case, reason = "the assignment names the binary")]

fn main() -> std::process::ExitCode {
    paso::cli::clambda_main()
}
