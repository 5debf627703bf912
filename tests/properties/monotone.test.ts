// More code never makes a verdict bolder. Each program sends false to a guard, or a doubt, and is then grown in harmless ways.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import type { Site } from '../../src/index.js';
import { project, tsconfig } from '../support/project.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const TYPES = 'type Run = (() => void) | undefined; type Props = { run?: Run };\n';
const GUARD = 'if (run) run();';

/** How `take` gets the value: its declaration, and its argument for a value `V`. */
const CARRIERS: Record<string, [declaration: string, argument: string]> = {
  argument: [`function take(run: Run) { ${GUARD} }`, 'V'],
  property: [`function take({ run }: Props) { ${GUARD} }`, '{ run: V }'],
  nested: [
    `function take(all: { props: Props }) { const run = all.props.run; ${GUARD} }`,
    '{ props: { run: V } }',
  ],
  element: [`function take(all: Run[]) { for (const run of all) { ${GUARD} } }`, '[V]'],
  rows: [`function take(all: Props[]) { all.forEach(({ run }) => { ${GUARD} }); }`, '[{ run: V }]'],
  result: [`function take(give: () => Run) { const run = give(); ${GUARD} }`, '() => V'],
  field: [
    `class Row { constructor(private props: Props) {} go() { const run = this.props.run; ${GUARD} } }\nfunction take(props: Props) { new Row(props).go(); }`,
    '{ run: V }',
  ],
  helper: [
    `const same = <T,>(given: T): T => given;\nfunction take(props: Props) { const run = same(props).run; ${GUARD} }`,
    '{ run: V }',
  ],
  spread: [`function take(props: Props) { const { run } = { ...props }; ${GUARD} }`, '{ run: V }'],
};
const VALUES = ['false as unknown as Run', "JSON.parse('false') as Run", '(globalThis as any).run as Run'];
const SPELLINGS = ['./take', './take.js', '../NAME/take', '#all/NAME/take.js', '@all/NAME/take', './barrel'];

const growths = fc.record({
  carrier: fc.constantFrom(...Object.keys(CARRIERS)),
  value: fc.constantFrom(...VALUES),
  // Nine objects are told apart at one place.
  callers: fc.constantFrom(7, 8, 9, 10, 45),
  callersComeFirst: fc.boolean(),
  spelling: fc.constantFrom(undefined, ...SPELLINGS),
});

function filesOf(
  name: string,
  carrier: string,
  value: string,
  callers = 0,
  callersComeFirst = false,
  spelling?: string,
) {
  const [declaration, argument] = CARRIERS[carrier]!;
  const call = (given: string, index: number) =>
    `const given${index}: Parameters<typeof take>[0] = ${argument.replace('V', given)}; take(given${index});\n`;
  const harmless = Array.from({ length: callers }, (_, index) => call('() => {}', index + 1)).join('');
  const calls = callersComeFirst ? harmless + call(value, 0) : call(value, 0) + harmless;
  if (!spelling) return { [`${name}/main.ts`]: `${TYPES}${declaration}\n${calls}export {};\n` };
  return {
    [`${name}/main.ts`]: `import { take } from '${spelling.replace('NAME', name)}';\n${TYPES}${calls}`,
    [`${name}/take.ts`]: `${TYPES}${declaration}\nexport { take };\n`,
    [`${name}/barrel.ts`]: "export * from './take';\n",
  };
}

const boldnessOf = ({ status, reasons }: Site) => (status === 'kept' ? 0 : reasons.length > 0 ? 1 : 2);

test('harmless callers, another spelling of an import and a move to another file make no verdict bolder', async () => {
  const cases = fc.sample(fc.noBias(growths), { numRuns: 150, seed: SEED });
  const files = cases.map(({ carrier, value, callers, callersComeFirst, spelling }, index) => ({
    ...filesOf(`small${index}`, carrier, value),
    ...filesOf(`grown${index}`, carrier, value, callers, callersComeFirst, spelling),
  }));
  const { root } = project({
    ...Object.assign({}, ...files),
    'package.json': '{ "imports": { "#all/*": "./*" } }',
    'tsconfig.json': tsconfig({ paths: { '@all/*': ['./*'] } }),
  });
  const { report } = await migrate({ cwd: root, verify: false, only: ['guarded-call'] });
  const boldness = new Map(report.sites.map((site) => [site.file.split('/')[0], boldnessOf(site)]));
  expect([boldness.size, report.notices]).toEqual([2 * cases.length, []]);
  expect(cases.filter((_, index) => boldness.get(`grown${index}`)! > boldness.get(`small${index}`)!)).toEqual(
    [],
  );
  // The small programs show the value, so there is something to lose.
  expect(
    cases.filter(({ value }, index) => !value.includes('any') && boldness.get(`small${index}`) !== 0),
  ).toEqual([]);
});
