/** The source of a pattern that matches one Rust string literal, raw or not. */
export const RUST_STRING = String.raw`(?:r#"[^]*?"#|r"[^"]*"|"(?:[^"\\]|\\[^])*")`;

const ESCAPES = { n: '\n', t: '\t', r: '\r', 0: '\0' };

export function rustString(literal) {
  if (literal.startsWith('r')) return literal.replace(/^r#?"|"#?$/g, '');
  return literal
    .slice(1, -1)
    .replace(/\\(?:\n\s*|u\{(\w+)\}|x(\w\w)|(.))/g, (_, point, byte, character) =>
      (point ?? byte)
        ? String.fromCodePoint(Number.parseInt(point ?? byte, 16))
        : (ESCAPES[character] ?? character ?? ''),
    );
}

/** The string that follows `prefix`, a pattern, if a plain literal does. */
export function stringAfter(text, prefix) {
  const literal = new RegExp(`${prefix}\\s*&?(${RUST_STRING})(?!\\.(?!to_string|into))`).exec(
    text,
  )?.[1];
  return literal && rustString(literal);
}
