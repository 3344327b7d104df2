import * as z from "zod/mini";

/** An optional key. Editors show the description. */
export const field = <Schema extends z.ZodMiniType>(schema: Schema, description: string) =>
  z.optional(schema).check(z.describe(description));

/** Built at its first use: building every schema takes longer than a commit's checks, which need none. */
export function defineSchema<Shape extends z.core.$ZodLooseShape>(shape: () => Shape) {
  let schema: z.ZodMiniObject<Shape> | undefined;
  return () => {
    schema ??= z.object(shape()) as z.ZodMiniObject<Shape>;
    return schema;
  };
}
