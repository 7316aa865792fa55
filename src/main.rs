// The Python module sets the same allocator itself.
#[cfg(not(feature = "python"))]
#[global_allocator]
static ALLOCATOR: minij::binary::Allocator = minij::binary::Allocator;

fn main() -> std::process::ExitCode {
    minij::binary::main()
}
