//! Files: their bytes, and the formats that minij reads and writes.

pub mod binary;
pub mod blocking;
pub mod command;
pub mod csv;
pub mod disk;
pub mod numpy;
pub mod own_folders;
pub mod png;
pub mod rewrite;
pub mod script;
pub mod table;
