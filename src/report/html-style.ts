export const PAGE_STYLE = `
:root { color-scheme: light dark; --page: #fff; --panel: #f5f6f8; --line: #d4d8de; --text: #1c2027; --quiet: #555d6a;
  --rewritten: #1f6fd0; --kept: #b96a00; --before: #fdeeee; --after: #e9f7ec; --risk: #fff2cc; --gone: #f8c4c4; --new: #aee5bb; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --panel: #1e232b; --line: #39414d; --text: #e4e8ee; --quiet: #a3adbb;
    --rewritten: #69a9f7; --kept: #e8a849; --before: #3a2124; --after: #1b3224; --risk: #4a3b12; --gone: #74303a; --new: #25603a; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; }
main { max-width: 1160px; margin: auto; padding: 20px; }
h1 { margin: 0; font-size: 24px; }
h2, pre, code { font-family: ui-monospace, Menlo, Consolas, monospace; }
.quiet, small, #count { color: var(--quiet); }
.quiet { margin: 2px 0 0; }
.totals { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; padding: 0; list-style: none; }
.totals li { flex: 1 1 140px; padding: 8px 14px; border-radius: 8px; background: var(--panel); }
.totals b { display: block; font-size: 24px; }
.remark { padding: 6px 12px; border-radius: 6px; background: var(--risk); overflow-wrap: anywhere; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 12px 36px; align-items: start; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 1px 0 1px 12px; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
th:first-child { padding-left: 0; text-align: left; }
tbody th { font-weight: normal; }
thead i { display: inline-block; width: 9px; height: 9px; margin-right: 5px; }
.bar { width: 100%; }
.bar div { display: flex; height: 12px; }
i.rewritten { background: var(--rewritten); }
i.kept { background: var(--kept); }
.filters { position: sticky; top: 0; display: flex; flex-wrap: wrap; align-items: center; gap: 8px; margin-top: 14px; padding: 10px 0;
  border-bottom: 1px solid var(--line); background: var(--page); }
select, input, button { margin-right: 10px; padding: 4px 8px; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); color: inherit; font: inherit; }
:focus-visible { outline: 2px solid var(--rewritten); outline-offset: 2px; }
#count { margin-left: auto; }
.site { margin: 12px 0; border: 1px solid var(--line); border-radius: 8px; overflow: hidden; scroll-margin-top: 70px; }
.site header { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; padding: 6px 12px; background: var(--panel); }
.site h2 { margin: 0 auto 0 0; font-size: 13px; overflow-wrap: anywhere; }
.site p { margin: 0; padding: 6px 12px; font-size: 14px; overflow-wrap: anywhere; white-space: pre-line; }
.tag { padding: 0 8px; border: 1px solid var(--line); border-radius: 10px; font-size: 12px; }
.tag.rewritten { border-color: var(--rewritten); }
.tag.kept { border-color: var(--kept); }
.tag.risk { background: var(--risk); }
.sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr)); }
.sides > div { padding: 4px 12px 8px; }
.around { color: var(--quiet); }
mark { border-radius: 2px; background: var(--new); color: inherit; }
.before mark { background: var(--gone); }
p code { padding: 0 4px; border-radius: 4px; background: var(--panel); font-size: 13px; }
.before { background: var(--before); }
.after { background: var(--after); }
.unused { background: var(--panel); }
pre { margin: 0; font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 2; }
`;
