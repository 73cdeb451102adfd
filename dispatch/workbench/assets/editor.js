// The rule editor. Its colours, completion and help all come from the vocabulary that the server sends.
import {
  Decoration, EditorState, EditorView, StateEffect, StateField, basicSetup, hoverTooltip, indentUnit,
} from "/codemirror/index.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const TOKENS = new RegExp(
  String.raw`(#.*)|(["“„](?:[^"”\\\n]|\\.)*["”]?)|(\d[\d.:]*(?: ?(?:km/h|km|min|m|s|h)\b)?)|(\.?${NAME})`, "gu");
const PATH = new RegExp(String.raw`(?:(${NAME})\.)?(${NAME})?$`, "u");

// Decorations that are set from outside, and move with the text until they are set again.
function layer() {
  const effect = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, change) => change.effects.find(one => one.is(effect))?.value ?? marks.map(change.changes),
    provide: self => EditorView.decorations.from(self),
  });
  return { field, set: ranges => effect.of(Decoration.set(ranges, true)) };
}

export class Editor {
  constructor(parent, start, onChange) {
    Object.assign(this, { start, problems: [], errors: layer(), lit: layer(), keywords: new Set(start.keywords) });
    const language = { autocomplete: context => this.complete(context), commentTokens: { line: "#" } };
    this.view = new EditorView({
      parent,
      doc: start.text,
      extensions: [
        basicSetup, EditorView.lineWrapping, indentUnit.of("    "), this.errors.field, this.lit.field,
        EditorView.contentAttributes.of({ "aria-label": "Policy" }),
        EditorView.decorations.compute(["doc"], state => this.colours(state.doc.toString())),
        EditorState.languageData.of(() => [language]),
        hoverTooltip((view, position) => this.help(position)),
        EditorView.updateListener.of(update => update.docChanged && onChange()),
      ],
    });
  }

  get text() { return this.view.state.doc.toString(); }

  set text(insert) { this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } }); }

  colours(text) {
    const known = new Set(this.start.words.map(word => (word.owner ? "." : "") + word.name)), marks = [];
    for (const match of text.matchAll(TOKENS)) {
      const [token, comment, quoted, amount] = match;
      const kind = comment ? "comment" : quoted ? "text" : amount ? "amount"
        : known.has(token) ? "word" : this.keywords.has(token) ? "keyword" : "";
      if (kind) marks.push(Decoration.mark({ class: `t-${kind}` }).range(match.index, match.index + token.length));
    }
    return Decoration.set(marks);
  }

  wordsOf(owner) {
    if (!owner) return this.start.words.filter(word => !word.owner);
    const zone = new RegExp(String.raw`^\s*zone\s+${owner}\b`, "mu").test(this.text);
    const type = zone ? "zone" : this.wordsOf().find(word => word.name === owner)?.type ?? "train";
    return this.start.words.filter(word => word.owner === type);
  }

  complete(context) {
    const line = context.state.doc.lineAt(context.pos), before = line.text.slice(0, context.pos - line.from);
    const last = [...before.matchAll(TOKENS)].at(-1), atEnd = last && last.index + last[0].length === before.length;
    if (atEnd && last[1]) return null;
    if (atEnd && last[2] && !/^.+["”]$/.test(last[2])) {
      if (/^\s*(rule|policy|example|score|use)\b/.test(before)) return null;
      const options = Object.entries(this.start.names).flatMap(([detail, names]) => names.map(label => ({ label, detail })));
      return { from: line.from + last.index + 1, options };
    }
    const [, owner, typed = ""] = before.match(PATH);
    if (!owner && !typed && !context.explicit || /\d$/.test(before.slice(0, before.length - typed.length))) return null;
    const options = this.wordsOf(owner).map(word => ({ label: word.name, detail: word.kind, info: word.meaning, boost: 1 }));
    if (!owner) {
      const own = [...this.text.matchAll(new RegExp(String.raw`^\s*(?:let|zone|score|rule)\s+(${NAME})`, "gmu"))].map(match => match[1]);
      const labels = new Set([...this.keywords, ...own, "other", ...this.start.names.category]);
      options.push(...[...labels].filter(label => !options.some(one => one.label === label)).map(label => ({ label })));
    }
    // A word that is complete needs no list, which would take the Enter meant for a new line.
    return options.some(one => one.label === typed) && !context.explicit ? null : { from: context.pos - typed.length, options };
  }

  help(position) {
    const state = this.view.state, range = state.wordAt(position);
    const problem = this.problems.find(one => one.from <= position && position <= one.to);
    const [, owner, name] = range ? state.sliceDoc(state.doc.lineAt(position).from, range.to).match(PATH) : [];
    const word = this.wordsOf(owner).find(one => one.name === name);
    if (!problem && !word) return null;
    const dom = document.createElement("div");
    dom.className = "help";
    dom.textContent = problem ? [problem.message, problem.help].filter(Boolean).join("; ") : `${name}, ${word.kind}. ${word.meaning}`;
    return { pos: problem?.from ?? range.from, above: true, create: () => ({ dom }) };
  }

  // The server counts characters, and the editor UTF-16 units.
  place(problem) {
    const doc = this.view.state.doc, line = doc.line(Math.min(problem.line, doc.lines));
    const offset = column => line.from + [...line.text].slice(0, column).join("").length;
    const to = offset(problem.column - 1 + problem.width);
    return { ...problem, from: Math.max(line.from, Math.min(offset(problem.column - 1), to - 1)), to };
  }

  underline(problems) {
    this.problems = problems.filter(one => one.file === this.start.file && one.line).map(one => this.place(one));
    const marks = this.problems.filter(one => one.from < one.to)
      .map(one => Decoration.mark({ class: one.warning ? "t-warning" : "t-error" }).range(one.from, one.to));
    this.view.dispatch({ effects: this.errors.set(marks) });
  }

  goTo(problem) {
    if (problem.file !== this.start.file || !problem.line) return;
    const { from, to } = this.place(problem);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  light(spans) {
    const doc = this.view.state.doc, lines = [];
    for (const [first, last] of spans) {
      for (let number = first; number <= Math.min(last, doc.lines); number++) lines.push(doc.line(number).from);
    }
    const effects = [this.lit.set(lines.map(from => Decoration.line({ class: "lit" }).range(from)))];
    if (lines.length) effects.push(EditorView.scrollIntoView(lines[0], { y: "center" }));
    this.view.dispatch({ effects });
  }
}
