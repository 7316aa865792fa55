#[global_allocator]
static ALLOCATOR: minij::binary::Allocator = minij::binary::Allocator;

fn main() -> std::process::ExitCode {
    minij::binary::main()
}
