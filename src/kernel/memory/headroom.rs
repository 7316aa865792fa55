//! How much more memory the process can really use.
//!
//! Linux grants more than it has, and kills the process that touches it; so does a container. There
//! the allocator's consent is not enough. Elsewhere these files are absent, and its consent decides.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// In bytes, if the system says.
pub fn available() -> Option<usize> {
    let in_groups = limited_groups().iter().filter_map(Group::available);
    in_machine().into_iter().chain(in_groups).min().map(|bytes| bytes.try_into().unwrap_or(usize::MAX))
}

fn in_machine() -> Option<u64> {
    let table = read_to_string("/proc/meminfo").ok()?;
    Some((field(&table, "MemAvailable:")? + field(&table, "SwapFree:").unwrap_or(0)) * 1024)
}

/// The number after a label, in a table with one on each line.
fn field(table: &str, label: &str) -> Option<u64> {
    table.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse().ok())
}

fn number_in(path: &Path) -> Option<u64> {
    read_to_string(path).ok()?.trim().parse().ok()
}

/// The names that one version of Linux's control groups uses.
struct Version {
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The statistics of the page cache, which the system gives up before it kills anything.
    reclaimable: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        controller: "",
        limit: "memory.max",
        usage: "memory.current",
        reclaimable: ["inactive_file ", "active_file "],
    },
    Version {
        controller: "memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        reclaimable: ["total_inactive_file ", "total_active_file "],
    },
];

struct Group {
    folder: PathBuf,
    version: &'static Version,
}

impl Group {
    fn limit(&self) -> Option<u64> {
        const UNLIMITED: u64 = 1 << 60;
        number_in(&self.folder.join(self.version.limit)).filter(|&limit| limit < UNLIMITED)
    }

    fn available(&self) -> Option<u64> {
        let statistics = read_to_string(self.folder.join("memory.stat")).unwrap_or_default();
        let reclaimable: u64 = self.version.reclaimable.iter().filter_map(|label| field(&statistics, label)).sum();
        Some((self.limit()? + reclaimable).saturating_sub(number_in(&self.folder.join(self.version.usage))?))
    }
}

/// The control groups around the process that cap its memory.
fn limited_groups() -> &'static [Group] {
    static GROUPS: OnceLock<Vec<Group>> = OnceLock::new();
    GROUPS.get_or_init(|| {
        let memberships = read_to_string("/proc/self/cgroup").unwrap_or_default();
        let mut groups = Vec::new();
        for (controller, path) in memberships.lines().filter_map(|line| line.split_once(':')?.1.split_once(":/")) {
            for version in VERSIONS.iter().filter(|version| version.controller == controller) {
                let root = Path::new("/sys/fs/cgroup").join(controller);
                groups.extend(Path::new(path).ancestors().map(|path| Group { folder: root.join(path), version }));
            }
        }
        groups.retain(|group| group.limit().is_some());
        groups
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is left of 1000 bytes, of which 990 are in use.
    fn available_with(version: &'static Version, statistics: &str) -> Option<u64> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [(version.limit, "1000\n"), (version.usage, "990\n"), ("memory.stat", statistics)] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        Group { folder: folder.path().into(), version }.available()
    }

    #[test]
    fn page_cache_counts_as_free_and_shared_memory_does_not() {
        let unified = "anon 20\nfile 970\nshmem 30\nactive_anon 50\ninactive_file 40\nactive_file 900\n";
        assert_eq!(available_with(&VERSIONS[0], unified), Some(950));
        let legacy = "inactive_file 1\nactive_file 2\ntotal_shmem 30\ntotal_inactive_file 40\ntotal_active_file 900\n";
        assert_eq!(available_with(&VERSIONS[1], legacy), Some(950));
        assert_eq!(available_with(&VERSIONS[0], ""), Some(10));
    }
}
