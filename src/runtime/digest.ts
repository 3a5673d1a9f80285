/** SHA-256, in hex. Node's crypto is loaded only now, as it takes a hundredth of a small tidy to start. */
export function digestOf(text: string): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex");
}

/** FNV-1a, as twelve hex digits: enough to tell names apart where nobody tries to make them collide. */
export function shortHashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, "0").slice(-12);
}
