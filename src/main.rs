//! The `paso` command.

fn main() -> std::process::ExitCode {
    paso::cli::main()
}
