//! Writes, reads and compares VCD and FST waveforms.
