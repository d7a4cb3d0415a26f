//! What the binaries share: inputs, candidate files, threads and logs.
