import { quote } from '../../api/text.js';

/** Strings and comments are matched only so that what is inside them is left alone. */
const IN_CODE = /"(?:\\.|[^"\\])*"|;;.*|@([\w-]+)/g;

/** Puts addresses in place of `@name`. */
export class AccountNames {
  constructor(private readonly addresses: ReadonlyMap<string, string>) {}

  /** In an address, a contract id or a token. */
  inId(text: string): string {
    return text.replace(/^@([\w-]*)/, (_, name: string) => this.addressOf(name));
  }

  inCode(code: string): string {
    return code.replace(IN_CODE, (match, name?: string) =>
      name === undefined ? match : `'${this.addressOf(name)}`,
    );
  }

  private addressOf(name: string): string {
    const address = this.addresses.get(name);
    if (address) return address;
    const known = [...this.addresses.keys()].join(', ') || 'none';
    throw new TypeError(`no account is named ${quote(name)}; the scenario has ${known}`);
  }
}
