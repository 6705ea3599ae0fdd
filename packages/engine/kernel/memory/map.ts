// The fixed part of memory. Below it lies the compiler's static data, which every new instance rewrites.

export enum Region {
  /** The allocator's own records. */
  Heaps = 4096,
  /** The root of everything that a snapshot saves; it ends where the next region starts. */
  World = 8192,
  /** What one step's stages tell each other. */
  Step = 12288,
  Transients = 13312,
  Crew = 29696,
  /** The calling thread's thread-local records. */
  Scratch = 32768,
  End = 131072,
}
