#pragma once

#include <string_view>

namespace mlv::report {

inline constexpr std::string_view style = R"(
:root { color-scheme: light dark; --paper: #fff; --ink: #1d2430; --soft: #586273; --grid: #e2e6ec; --card: #f4f6f9;
  --main: #1558c0; --good: #13805b; --warn: #b54a08; --bad: #bd2130 }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #14181f; --ink: #e4e8ef; --soft: #9ea8b8; --grid: #2c333f; --card: #1d232d;
    --main: #7ab0ff; --good: #4fd1a1; --warn: #ffa45c; --bad: #ff8590 }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif }
main { max-width: 56rem; margin: 0 auto; padding: 1.5rem 1rem 3rem }
h1, h2, h3, p, dd, dt, li { overflow-wrap: anywhere }
h1 { font-size: clamp(1.4rem, 4.5vw, 2rem); line-height: 1.2; margin: .3rem 0 .6rem }
h2 { font-size: 1.25rem; margin: 2.2rem 0 .7rem; padding-bottom: .25rem; border-bottom: 1px solid var(--grid) }
h3 { font-size: 1rem; margin: 1.2rem 0 .4rem }
p { margin: .5rem 0 }
header { border-left: .35rem solid var(--tone, var(--main)); padding-left: 1rem }
header .status { color: var(--tone, var(--main)); font-weight: 600; margin: 0 }
.good { --tone: var(--good) } .warn, .warning { --tone: var(--warn) } .bad, .error { --tone: var(--bad) }
.remark { color: var(--soft); font-size: .875rem }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .6rem; margin: 1.2rem 0 }
.figures div { background: var(--card); border-radius: .5rem; padding: .6rem .8rem }
dt { color: var(--soft); font-size: .875rem } dd { margin: 0; font-size: 1.15rem; font-weight: 600 }
dd.remark { font-weight: 400; line-height: 1.3 }
.tables { display: flex; flex-wrap: wrap; align-items: flex-start; gap: .8rem 2.2rem }
.tables > * { max-width: 100% } .scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; padding: .2rem .6rem; white-space: nowrap }
th, td { padding: .2rem .6rem; border-bottom: 1px solid var(--grid); text-align: right; white-space: nowrap }
th { font-weight: 400 } thead th, .zero { color: var(--soft) } .zero { opacity: .6 }
th:first-child { text-align: left; position: sticky; left: 0; background: var(--paper); white-space: normal;
  min-width: 4rem; max-width: 16rem; overflow-wrap: break-word }
ul { list-style: none; padding: 0 } li { border-left: 2px solid var(--tone); padding: 0 .8rem; margin: .8rem 0 }
li p { margin: .1rem 0 }
pre { background: var(--card); border-radius: .3rem; padding: .4rem .6rem; margin: .3rem 0; font-size: .875rem;
  white-space: pre-wrap; overflow-wrap: anywhere }
figure { margin: 1rem 0 }
.chart { padding: .6rem 1.6rem 1.7rem 0 } .chart svg { display: block; width: 100%; overflow: visible; font-size: 12px }
.chart text { fill: var(--soft) } .chart .grid { stroke: var(--grid) }
.chart line:not(.grid) { stroke: var(--pen); stroke-width: 2.5; stroke-linecap: round }
.chart rect, .chart circle { fill: var(--pen) } .chart rect { opacity: .55 }
.first { --pen: var(--main) } .second { --pen: var(--good) } .third { --pen: var(--warn) } .fourth { --pen: var(--bad) }
line.third { stroke-dasharray: 7 5 } line.fourth { stroke-dasharray: 1 5 }
figcaption { color: var(--soft); font-size: .875rem }
.key { display: inline-block; margin-right: 1.1rem; color: var(--ink) }
.key::before { content: ""; display: inline-block; width: 1.3rem; margin-right: .35rem; vertical-align: middle;
  border-top: 3px solid var(--pen) }
.key.third::before { border-top-style: dashed } .key.fourth::before { border-top-style: dotted }
.plots { max-width: 100%; height: auto } .narrow { display: none }
@media screen and (max-width: 600px) { .narrow { display: block } .wide { display: none } }
@media print {
  body { font-size: 10.5pt } main { max-width: none; padding: 0 } h2, h3 { break-after: avoid }
  figure, tr, li, .figures { break-inside: avoid } .figures div { border: 1px solid var(--grid) }
  .scroll { overflow: visible } table { font-size: 8.5pt } th, td { padding: .1rem .35rem }
}
)";

}  // namespace mlv::report
