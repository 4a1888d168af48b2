import { PALETTE } from "./figure.js";
import { Html } from "./html.js";

const colours = Object.entries(PALETTE);
const variables = (shade: 0 | 1): string =>
  colours.map(([name, shades]) => `--${name}:${shades[shade]}`).join(";");
const repaint = colours
  .flatMap(([name, [light]]) =>
    ["fill", "stroke", "color"].map((paint) => `[${paint}="${light}"]{${paint}:var(--${name})}`),
  )
  .join("");

export const STYLE = new Html(`
:root{color-scheme:light dark;${variables(0)}}
@media screen and (prefers-color-scheme:dark){:root{${variables(1)}}${repaint}}
*{box-sizing:border-box}
body{max-width:62rem;margin:0 auto;padding:1.5rem 1rem 3rem;background:var(--paper);color:var(--ink);
  font:15px/1.5 system-ui,Helvetica,Arial,sans-serif;overflow-wrap:anywhere}
a{color:var(--blue)}
p{margin:.5rem 0}
.proved{--tone:var(--green)}.supported{--tone:var(--blue)}
.inconclusive{--tone:var(--amber)}.refuted{--tone:var(--red)}
header{padding:1rem 1.25rem;border-left:6px solid var(--tone,var(--muted));border-radius:6px;
  background:color-mix(in srgb,var(--tone,var(--muted)) 8%,var(--paper))}
h1{margin:0;font-size:2rem;line-height:1.2;color:var(--tone)}
header p{margin:.3rem 0 0}
.lead{font-size:1.1rem}
article+article,section+article{margin-top:3.5rem}
h2{margin:2rem 0 .6rem;font-size:1.2rem}
.note,figcaption,footer{color:var(--muted);font-size:.87rem}
footer{margin-top:3rem;padding-top:.6rem;border-top:1px solid var(--faint)}
.badge{padding:.05rem .5rem;border-radius:1rem;font-size:.82rem;font-weight:600;white-space:nowrap}
.badge,.matrix td[class]{color:var(--tone);background:color-mix(in srgb,var(--tone) 11%,var(--paper))}
.scroll{overflow-x:auto}
table{margin:.4rem 0;border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
th,td{padding:.3rem 1.2rem .3rem 0;text-align:left;vertical-align:baseline;white-space:nowrap}
th{color:var(--muted);font-weight:500}
td{border-top:1px solid color-mix(in srgb,var(--faint) 55%,var(--paper))}
.prose{width:max-content;max-width:min(36rem,70vw);white-space:normal}
.columns .prose{width:auto;min-width:12rem}
.warnings{margin:1rem 0;padding:.4rem 1.25rem;border-left:6px solid var(--amber);border-radius:6px;
  background:color-mix(in srgb,var(--amber) 8%,var(--paper))}
.premise{color:var(--tone);white-space:nowrap}
.narrow{max-width:17rem}
.matrix td{min-width:2.1rem;padding:.15rem;border:2px solid var(--paper);text-align:center}
.matrix td.refuted,.matrix td.inconclusive{color:var(--paper);background:var(--tone);font-weight:700}
.matrix tbody th{padding:0 .8rem 0 0;color:inherit;font-weight:400}
.matrix thead th{padding:.3rem 0;text-align:center;vertical-align:bottom}
.matrix thead span{writing-mode:vertical-rl;rotate:180deg}
details{border-top:1px solid color-mix(in srgb,var(--faint) 55%,var(--paper))}
details[open]{padding-bottom:.8rem}
details>.columns+details{border:0}
details>.columns+details>summary{color:var(--muted);font-size:.87rem}
summary{padding:.4rem 0;cursor:pointer}
.columns{display:flex;flex-wrap:wrap;gap:0 2.5rem;align-items:flex-start}
.columns>*{flex:1 1 20rem;min-width:0;max-width:max-content}
figure{width:min-content;max-width:100%;margin:.8rem 0}
.columns>figure{flex:0 1 auto;max-width:100%}
svg{display:block;max-width:min(60rem,100vw - 2rem);height:auto}
figcaption{min-width:min(24rem,100vw - 2rem);margin-top:.5rem}
figcaption a{white-space:nowrap}
code,pre{font:.85rem/1.45 ui-monospace,Menlo,Consolas,monospace}
pre{margin:0;padding:.7rem;overflow-x:auto;border-radius:6px;background:var(--wash)}
@media print{figcaption a{display:none}.scroll{overflow:visible}figure,tr{break-inside:avoid}}
`);
