// Writes the manual and the API reference into the demo's static site. The reference's settings are in typedoc.json.
import { readFileSync } from 'node:fs';
import { Application, type DocumentReflection, type PageEvent } from 'typedoc';

const DEMO = '../index.html#game';

interface Token {
  readonly type: string;
  readonly content: string;
  children: Token[] | null;
}

interface MarkdownState {
  readonly tokens: Token[];
  readonly Token: new (type: string, tag: string, nesting: number) => Token;
}

/** TypeDoc leaves code out of a heading's anchor, which breaks the manual's links. As text between tags, code counts. */
function keepCodeInAnchors(state: MarkdownState): void {
  const token = (type: string, content: string): Token => Object.assign(new state.Token(type, '', 0), { content });
  const asText = (child: Token): Token[] =>
    child.type === 'code_inline'
      ? [token('html_inline', '<code>'), token('text', child.content), token('html_inline', '</code>')]
      : [child];
  for (const [k, inline] of state.tokens.entries())
    if (state.tokens[k - 1]?.type === 'heading_open') inline.children = inline.children?.flatMap(asText) ?? null;
}

/** A page is listed under its first heading, and not under the path of its file. */
function nameByHeading(_context: unknown, page: DocumentReflection): void {
  page.name = /^# (.+)/.exec(readFileSync(`${page.name}.md`, 'utf8'))?.[1].replaceAll('`', '') ?? page.name;
}

/** TypeDoc writes a navigation link as it is given, however deep the page lies. */
function mendDemoLink(page: PageEvent): void {
  const toTop = '../'.repeat(page.url.split('/').length - 1);
  page.contents = page.contents?.replaceAll(`href="${DEMO}"`, `href="${toTop}${DEMO}"`);
}

const app = await Application.bootstrap({
  readme: 'README.md',
  headings: { readme: false, document: false },
  projectDocuments: ['docs/*.md', 'CONTRIBUTING.md'],
  ignoredHighlightLanguages: ['csv'],
  skipErrorChecking: true,
  navigationLinks: { Demo: DEMO },
  markdownItLoader: (parser): void => parser.core.ruler.push('code-in-anchors', keepCodeInAnchors),
});
app.converter.on('createDocument', nameByHeading);
app.renderer.on('endPage', mendDemoLink);
const project = await app.convert();
if (project) await app.generateDocs(project, 'demo/dist/manual');
if (!project || app.logger.hasErrors()) process.exitCode = 1;
