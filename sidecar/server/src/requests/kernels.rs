use hashwright_hashing::lanes::FAMILIES;
use std::collections::BTreeMap;

/// The kernel that each algorithm uses on this machine when there are many files.
pub fn handle() -> BTreeMap<&'static str, &'static str> {
    FAMILIES.iter().map(|family| (family.id, family.best_kernel().map_or("single", |kernel| kernel.name))).collect()
}
