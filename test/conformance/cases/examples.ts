import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { Cl } from '@stacks/transactions';
import { analyse } from '../../../src/vm/analysis/analyse.js';
import { BUILT_INS } from '../../../src/vm/natives/index.js';
import { changeLiquidSupply, credit } from '../../../src/vm/runtime/accounts.js';
import { initialise } from '../../../src/vm/runtime/initialise.js';
import { parse } from '../../../src/vm/syntax/parse.js';
import { describeValue } from '../../../src/vm/values/describe.js';
import { parsePrincipal } from '../../../src/vm/values/principal.js';
import { Scenario } from '../scenario.js';
import { installPox5, realPox4 } from './pox.js';
import { RUST_STRING, rustString, stringAfter } from './rust-text.js';

// The set-up that stacks-core's own test of its examples uses.
const AUTHOR = 'S1G2081040G2081040G2081040G208105NK8PE5';
const CONTRACT = `${AUTHOR}.docs-test`;
const TRAIT_HOME = 'SPAXYA5XS51713FDTQ8H94EJ4V579CXMTRNBZKSF.token-a';
/** These examples show what a made-up chain holds, so only a reference can judge them. */
const NEEDS_CHAIN = /\((at-block|get-(burn-|stacks-)?block-info\?|get-tenure-info\?) /;

const NEEDS_POX = /\.pox-[45] /;

/** A value as the node prints it. */
function display(value) {
  if (value.kind === 'list') return `(${value.data.map(display).join(' ')})`;
  if (value.kind === 'tuple')
    return `(tuple ${value.names.map((name, index) => `(${name} ${display(value.data[index])})`).join(' ')})`;
  if (['some', 'ok', 'err'].includes(value.kind)) return `(${value.kind} ${display(value.data)})`;
  if (value.kind === 'buffer') return `0x${bytesToHex(value.data)}`;
  if (value.kind === 'utf8')
    return `u"${value.data.replace(/[^ -~]/gu, (each) => `\\u{${bytesToHex(utf8ToBytes(each))}}`)}"`;
  return describeValue(value);
}

/** Runs `source` as a contract's top level, and gives the value of its last expression. */
function lastValue(source, version, neighbours) {
  const scenario = new Scenario(/\(at-block /.test(source) ? '3.3' : '4.0', 'testnet', []);
  const { chain } = scenario;
  const install = (id, code, last?) => {
    const principal = parsePrincipal(id);
    const run = chain.begin(parsePrincipal(principal.address));
    const analysed = analyse(
      { principal, source: code, version },
      chain.epoch,
      run.meter,
      (other) => run.state.contract(other)?.declarations,
    );
    const final = last && parse(code, principal, chain.epoch, run.meter).at(-1);
    const contract = initialise(run, {
      ...analysed,
      expressions: final ? analysed.expressions.slice(0, -1) : analysed.expressions,
    });
    chain.commit(run, contract);
    return final && run.programOf(contract).evaluate(run, final);
  };
  const funding = chain.begin(parsePrincipal(AUTHOR));
  for (const id of [AUTHOR, CONTRACT]) credit(funding, parsePrincipal(id), 1000n);
  changeLiquidSupply(funding, 100_000n);
  chain.commit(funding);
  for (const [id, code] of Object.entries(neighbours)) install(id, code);
  return install(CONTRACT, source, true);
}

function checkDocumentedValues(lines, version, neighbours, tally) {
  const sound = (upTo) => lines.slice(0, upTo).filter((line) => !line.includes(';; Throws'));
  lines.forEach((line, index) => {
    const expected = line.includes(';; Throws')
      ? 'an error'
      : /;;.*Returns (.*)/.exec(line)?.[1].trim();
    if (!expected) return;
    let found = 'an error';
    let cause = '';
    try {
      found = display(lastValue([...sound(index), line].join('\n'), version, neighbours));
    } catch (error) {
      cause = error.message;
    }
    tally.count('documented values');
    if (found !== expected) tally.differ(`${line}\n  ours: ${found} ${cause}`);
  });
}

/** These call the real PoX contracts, so each runs as a transaction on a chain that has them. */
async function poxExamples(text, version, core, tally) {
  const isOld = text.includes('.pox-4');
  const scenario = isOld ? new Scenario('3.4', 'mainnet') : new Scenario('4.0');
  const [sender] = Object.keys(scenario.request.accounts);
  const pox = /'(\w+\.pox-\d)/.exec(text)[1];
  if (isOld) scenario.deploy(pox.split('.')[0], 'pox-4', await realPox4(), 2);
  else {
    const manager = await installPox5(scenario, core, sender);
    const terms = [manager, Cl.uint(10n ** 12n), Cl.uint(1), Cl.uint(0), Cl.none()];
    if (text.includes(' unstake ')) scenario.call(sender, pox, 'stake', terms);
  }
  for (const [index, [, code, expected]] of [
    ...text.matchAll(/(.*?);; Returns (\(.*?\))[^\n]*/gs),
  ].entries()) {
    const id = `${sender}.example-${index}`;
    scenario.deploy(
      sender,
      `example-${index}`,
      `(define-public (go) (ok (is-ok (print (inner)))))
      (define-private (inner) ${code.replace('(try! ', '(unwrap-panic ')})`,
      version,
    );
    if (isOld) scenario.call(sender, pox, 'allow-contract-caller', [Cl.principal(id), Cl.none()]);
    const printed = scenario.call(sender, id, 'go').events?.at(-1)?.contract_event.raw_value;
    tally.count('documented values');
    const found = printed && Cl.stringify(Cl.deserialize(printed));
    // The reference writes `(ok true)` where the real pox-5 returns a tuple, on the node as well.
    if (!isOld && expected === '(ok true)' && found?.startsWith('(ok {'))
      tally.count('documented values that the node contradicts');
    else if (found !== expected)
      tally.differ(`${code}\n  ours: ${found} ${scenario.messages.slice(-3)}`);
  }
  return scenario;
}

/** Checks each example in stacks-core's language reference: against what it says, and against the node. */
export async function checkExamples(core, reference, tally) {
  const text = readFileSync(join(core, 'clarity/src/vm/docs/mod.rs'), 'utf8');
  const tokens = readFileSync(join(core, 'sample/contracts/tokens.clar'), 'utf8');
  const trait = stringAfter(text.slice(text.indexOf('const DEFINE_TRAIT_API')), 'example:');
  const entries = new RegExp(
    `^const \\w+: (\\w+) = [^]*?(?:signature|name): "\\(?([^ ")]+)[^]*?example:\\s*(${RUST_STRING})`,
    'gm',
  );
  for (const [, type, name, literal] of text.matchAll(entries)) {
    const isKeyword = type.includes('Keyword');
    const lines = rustString(literal).split('\n');
    const version = BUILT_INS.find((each) => each.name === name)?.until ?? 6;
    tally.count(isKeyword ? 'keywords' : 'functions and definitions');
    if (NEEDS_POX.test(literal) && literal.includes('restrict-assets?')) {
      const scenario = await poxExamples(rustString(literal), version, core, tally);
      for (const report of await reference.compare(scenario)) tally.differ(`${name}: ${report}`);
      continue;
    }
    if (!isKeyword && !NEEDS_CHAIN.test(literal)) {
      checkDocumentedValues(
        lines,
        version,
        { [`${AUTHOR}.tokens`]: tokens, [TRAIT_HOME]: trait },
        tally,
      );
    }

    const scenario = new Scenario(name === 'at-block' ? '3.3' : '4.0', 'mainnet');
    const [sender] = Object.keys(scenario.request.accounts);
    scenario.deploy(TRAIT_HOME.split('.')[0], 'token-a', trait);
    scenario.deploy(sender, 'tokens', tokens);
    scenario.advance(2, 2);
    const printing = lines.map((line) =>
      line.replace(
        /^(?!\(define|\(use-|\(impl-)([^\s;][^;]*?)\s*;;.*[Rr]eturns.*/,
        (whole, code) =>
          code.split('(').length === code.split(')').length ? `(print ${code})` : whole,
      ),
    );
    for (const [index, line] of printing.entries()) {
      if (!line.includes(';;') && !line.startsWith('(print') && index < lines.length - 1) continue;
      const before = printing
        .slice(0, index)
        .filter(
          (each) =>
            !each.includes(';; Throws') && !(NEEDS_CHAIN.test(each) && each.startsWith('(print')),
        );
      scenario.deploy(
        sender,
        `example-${index}`,
        [...before, line].join('\n').replace(/[^\t\n -~]/g, ''),
        version,
      );
    }
    tally.countEndings(scenario);
    for (const report of await reference.compare(scenario)) tally.differ(`${name}: ${report}`);
  }
}
