/** A policy, an address or a file that the proxy cannot work with. */
export class ProxyError extends Error {
  override name = "ProxyError";
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.hint = hint;
  }
}

export const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
