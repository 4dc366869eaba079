"""Every region of a given size, checked: bit-parallel, sharded and resumable."""
