// What the kernel imports. Callbacks run only on the thread that called the kernel, and never throw.

/** Where this instance's thread-local records start. */
export declare const scratchBase: usize

/** Replaces the direction at `vector` by the support point of a custom shape. */
export declare function customSupport(shapeId: i32, vector: usize): void

/** Runs the user's algorithm for two leaves, placed from the origin of `bodyA`, and fills in the patch. */
export declare function customCollide(bodyA: usize, leafA: usize, leafB: usize, patch: usize): void

/** Asks the contact filters about two bodies. */
export declare function allowsContact(idA: i32, idB: i32): bool

/** Lets material and friction callbacks edit a pair's manifolds. */
export declare function reviewContacts(pair: usize): void

/** Milliseconds, for the stage timers and for noticing a lost worker. */
export declare function now(): f64
