// Every step and block, in one run of the real CLI on a real Chrome.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();

const LOG = `<p id="log"></p><script>
  const note = (text) => (document.querySelector('#log').textContent += '[' + text + ']');
</script>`;

const PAGES = {
  '/form': `<title>The form</title>${LOG}
    <form action="/sent">
      <input name="q" value="old" oninput="note('input')" onchange="note('change')">
    </form>
    <textarea id="notes">old</textarea><input id="terms" type="checkbox">
    <select id="size"><option value="s">Small<option value="m">Medium<option value="l">Large</select>
    <input id="photo" type="file" onchange="note(this.files[0].name)">
    <a id="home" href="/start?a=b" title="Go home">Don't go</a><p id="gone" hidden>Gone</p>`,
  '/sent': '<h1>Sent</h1>',
  '/pointer': `${LOG}
    <button id="b" onmouseenter="note('over')" ondblclick="note('double')"
      oncontextmenu="note('right'); return false">Button</button>
    <div id="card" draggable="true">Card</div>
    <div id="done" ondragover="return false" ondrop="note('drop')">Done</div>
    <button id="later" onclick="setTimeout(() => (late.hidden = false), 200)">Later</button>
    <p id="late" hidden>Late</p><a id="slow" href="/slow">Slow</a>
    <a id="tab" href="/sent" target="_blank">Tab</a>
    <button id="confirm" onclick="note(confirm('Sure?'))">Confirm</button>
    <button id="prompt" onclick="note(prompt('Name?'))">Prompt</button>
    <div style="height: 2000px"></div>`,
  '/slow': `<h1>parsed</h1><img src="/slow-image">
    <script>onload = () => (document.querySelector('h1').textContent = 'loaded')</script>`,
  '/slow-image': (_request, response) => setTimeout(() => response.end(), 400),
  '/frames': '<h1>Top</h1><iframe title="a,b" src="/outer"></iframe>',
  '/outer': '<h1>Outer</h1><iframe id="inner" src="/form"></iframe>',
  '/lists': `${LOG}<p id="rounds"> 2 </p><p id="gone" hidden>Gone</p>
    <ul><li onclick="note('a')"><b>A</b><li onclick="note('b')"><b>B</b></ul>
    <ul><li onclick="note('c')"><b>C</b></ul>`,
};

const FLOW = `
headed=true
# Fills
goto:/form
Search:name=q=value:a:b=value:c “d” \${nothing}
assertValue=name="q"=a:b=value:c “d” \${nothing}
getText=#log=LOG
assertVar=$LOG=[input][change]
check:#notes=value:
assertValue=#notes=

# Chooses
check=#terms
assertCount=#terms:checked=1
uncheck=#terms
assertCount=#terms:checked=0
select=#size=value:m
assertValue=#size=m
select=#size=label:Large
assertValue=#size=l
select=#size=index:0
assertValue=#size=s
upload=#photo=value:"files\\my photo.txt"
assertText=#log=[my photo.txt]

# Asserts
assertTitle=The form
assertURL="**/form"
assertAttribute=#home=attr:href=/start?a=b
assertVisible=#home
assertHidden=#gone
assertText=Don't go
ASSERTVISIBLE = a[title=“Go\u00a0home”]
assertVisible=text=Don’t go
getText=#home=LINK
assertVar=$LINK=Don’t go

# Presses a key in the field that it has just filled
Search : name=q = value : tea
getText=name="q"=QUERY
press=Enter
assertURL=/sent?q=\${QUERY}

# Points
goto:“/pointer”
hover=#b
doubleClick=#b
rightClick=#b
dragAndDrop=#card=#done
assertText=#log=[over][double][right][drop]
click=#later
wait:1ms
waitFor=#late
if:#late=Late
  display=#late
endIf

# Answers the next dialog only
dialog=dismiss
click=#confirm
click=#confirm
dialog=prompt:Ann: A=1
click=#prompt
dialog=accept
click=#confirm
assertText=#log=[false][true][Ann: A=1][true]

# Takes screenshots
screenshot=my shots/view.png
screenshot=my shots/whole page.png full page
screenshot=my shots/part.png element=body > #card

# Switches tabs
click=#tab
switchTab=1
assertText=h1=Sent
switchTab=0
assertVisible=#tab

# Waits for the load that a click starts
click=#slow
getText=h1=STAGE
assertVar=$STAGE=loaded

# Enters frames
goto:/frames
frame=[title="a,b"], #inner
Notes:#notes=value:inside
assertValue=#notes=inside
frame=[title="a,b"]
assertText=Outer
frame=main
assertText=h1=Top
frame=iframe
switchTab=0
assertText=h1=Top
frame=iframe
goto:/sent
assertText=h1=Sent

# Nests blocks
goto:/lists
getText=#rounds=ROUNDS
loop:\${ROUNDS}
  forEach:ul
    forEach:>>li
      getText=>>b=LETTER
      if:$LETTER=B
        display=$LETTER
      endIf
      click=>>
    endForEach
  endForEach
endLoop
loop:0
  click=#missing
endLoop
if:#missing=Yes
  click=#missing
endIf
if:#gone=Gone
  click=#missing
endIf
getText=#log=LOG
assertVar=$LOG=[a][b][c][a][b][c]

# Uses a text that another browser kept
goto:/sent?q=\${QUERY}
assertURL=/sent?q=tea
display=$QUERY
`;

test('every step does what the manual says', async () => {
  for (const [pathname, page] of Object.entries(PAGES)) site.serve(page, pathname);
  const project = createProject({
    'all.conf': FLOW,
    'files/my photo.txt': 'A photo',
    'cstesting.config.json': { actionTimeout: 30_000, assertionTimeout: 30_000 },
  });
  // With no display, this passes only if the flag overrides the file.
  const args = ['all.conf', '--strict', '--headless', '--base-url', site.origin];
  const run = await project.run(args, { env: { DISPLAY: undefined, WAYLAND_DISPLAY: undefined } });

  const titles = [...FLOW.matchAll(/^# (.*)$/gm)].map(([, title]) => title);
  expect(run.statuses, run.output).toEqual(titles.map((title) => `${title}: passed`));
  expect(run.test('Points').output).toBe('#late: Late\n');
  expect(run.test('Nests blocks').output).toBe('$LETTER: B\n$LETTER: B\n');
  expect(run.test('Uses a text that another browser kept').output).toBe('$QUERY: tea\n');

  expect(run.test('Waits for the load that a click starts').steps).toMatchObject([
    { title: 'click=#slow', steps: [] },
    { title: 'getText=h1=STAGE', steps: [] },
    { title: 'assertVar=$STAGE=loaded', steps: [] },
  ]);
  expect(run.test('Points').steps.at(-1).steps).toMatchObject([{ title: 'display=#late' }]);

  const names = run.test('Takes screenshots').attachments.map(({ name }) => name);
  expect(names).toEqual(['view.png', 'whole page.png', 'part.png']);
  const [view, whole, part] = names.map((name) => heightOf(project, `my shots/${name}`));
  expect(view).toBe(720);
  expect(whole).toBeGreaterThan(2000);
  expect(part).toBeLessThan(100);
  await project.expectNoLitter();
});

function heightOf(project, png) {
  return fs.readFileSync(path.join(project.dir, png)).readUInt32BE(20);
}
