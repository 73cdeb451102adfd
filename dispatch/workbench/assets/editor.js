// The rule editor. Its colours, completion and help all come from the vocabulary that the server sends.
import {
  Decoration, EditorState, EditorView, StateEffect, StateField, basicSetup, hoverTooltip, indentUnit,
} from "/codemirror/index.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const TOKENS = new RegExp(
  String.raw`(#.*)|(["“„](?:[^"”\\\n]|\\.)*["”]?)|(\d[\d.:]*(?: ?(?:km/h|km|min|m|s|h)\b)?)|(\.?${NAME})`, "gu");
const PATH = new RegExp(String.raw`(?:(${NAME})\.)?(${NAME})?$`, "u");
const BEFORE_SENTENCE = new RegExp(
  String.raw`^\s*(?:policy|example|use|(?:rule|connection|route|score|criterion)\s+${NAME})\s*$`, "u");
const BEFORE_TRACK = /\b(?:send\b.*|sent\s+)to\s*(?:"[^"]*"\s*,\s*)*$/;
const BRACKETS = { text: ['("', '")'], train: ["(", ")"] };

// As if typed, so that the list opens again for what goes between the brackets.
function withBrackets(view, word, from, to) {
  const hasThem = view.state.sliceDoc(to, to + 1) === "(";
  const [open, close] = hasThem ? ["", ""] : BRACKETS[word.argument];
  const changes = { from, to, insert: word.name + open + close }, anchor = from + word.name.length + open.length;
  view.dispatch({ changes, selection: { anchor }, userEvent: "input.type" });
}

function stationInBrackets(view, { label }, from, to) {
  const closed = view.state.sliceDoc(to, to + 2) === '")';
  const anchor = from + label.length + (closed ? 2 : 0);
  view.dispatch({ changes: { from, to, insert: label }, selection: { anchor }, userEvent: "input.complete" });
}

// By itself, the editor steps over a closing quote or bracket only if the opening one was typed.
function stepOverClosing(view, from, to, typed) {
  const line = view.state.doc.lineAt(from), before = line.text.slice(0, from - line.from);
  const open = { '"': /\.\w+\("[^"]*$/, ")": /\.\w+\((?:"[^"]*"|[^"()]*)$/ };
  if (!'")'.includes(typed) || !open[typed]?.test(before) || from !== to || view.state.sliceDoc(to, to + 1) !== typed) return false;
  view.dispatch({ selection: { anchor: to + 1 } });
  return true;
}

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
    this.meanings = new Map(Object.entries(start.keyword_meanings));
    this.ownWords = [];  // the lets, zones and scores of the latest text that had no error
    const language = { autocomplete: context => this.complete(context), commentTokens: { line: "#" } };
    this.view = new EditorView({
      parent,
      doc: start.text,
      extensions: [
        basicSetup, EditorView.lineWrapping, indentUnit.of("    "), this.errors.field, this.lit.field,
        EditorView.contentAttributes.of({ "aria-label": "Policy" }),
        EditorView.decorations.compute(["doc"], state => this.colours(state.doc.toString())),
        EditorState.languageData.of(() => [language]),
        EditorView.inputHandler.of(stepOverClosing),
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

  namesAfter(keywords) {
    return [...this.text.matchAll(new RegExp(String.raw`^\s*(?:${keywords})\s+(${NAME})`, "gmu"))].map(match => match[1]);
  }

  // Of several with one name, the first is the one that a rule reads.
  wordsOf(owner) {
    const ownerType = () => this.namesAfter("zone").includes(owner) ? "zone" : this.wordsOf().find(word => word.name === owner)?.type;
    const type = owner ? ownerType() ?? "train" : null;
    const words = [...this.ownWords, ...this.start.words].filter(word => word.owner === type);
    return words.filter((word, place) => words.findIndex(first => first.name === word.name) === place);
  }

  // Names that have been written since the last check, or all of them while the text has never been without error.
  uncheckedNames() {
    return this.namesAfter("let|score").filter(name => !this.ownWords.some(word => word.name === name));
  }

  completeInQuotes(before, from) {
    if (BEFORE_SENTENCE.test(before)) return null;
    const named = (detail, names, apply) => [...new Set(names)].map(label => ({ label, detail, apply }));
    const { names, stations, words } = this.start;
    const taker = before.match(/\.(\w+)\s*\(\s*$/)?.[1];
    if (words.some(word => word.name === taker && word.argument === "text")) {
      return { from, options: named("station", names.station, stationInBrackets) };
    }
    if (/\bat\s*$/.test(before)) return { from, options: named("station", names.station) };
    if (BEFORE_TRACK.test(before)) return { from, options: named("track", stations.flatMap(station => station.tracks)) };
    return { from, options: Object.entries(names).flatMap(([detail, labels]) => named(detail, labels)) };
  }

  optionsAfter(owner) {
    const words = this.wordsOf(owner);
    const options = words.map(word => ({
      label: word.name, detail: word.kind, info: word.meaning, boost: 1,
      apply: word.argument ? (view, _, from, to) => withBrackets(view, word, from, to) : undefined,
    }));
    let more = words[0]?.owner === "train" ? this.uncheckedNames() : [];
    if (!owner) more = [...this.keywords, ...this.namesAfter("let|zone|score|rule|connection|route"), "other", ...this.start.names.category];
    const labels = [...new Set(more)].filter(label => !words.some(word => word.name === label));
    return [...options, ...labels.map(label => ({ label, info: owner ? undefined : this.meanings.get(label) }))];
  }

  complete(context) {
    const line = context.state.doc.lineAt(context.pos), before = line.text.slice(0, context.pos - line.from);
    const last = [...before.matchAll(TOKENS)].at(-1), atEnd = last && last.index + last[0].length === before.length;
    if (atEnd && last[1]) return null;
    if (atEnd && last[2] && !/^.+["”]$/.test(last[2])) {
      return this.completeInQuotes(before.slice(0, last.index), line.from + last.index + 1);
    }
    const [begun] = before.match(/\b(?:at m\w*|look a\w*)$/) ?? [];
    const phrase = begun && [...this.meanings.keys()].find(label => label.startsWith(begun) && label !== begun);
    if (phrase) return { from: context.pos - begun.length, options: [{ label: phrase, info: this.meanings.get(phrase) }] };
    const [, owner, typed = ""] = before.match(PATH);
    if (!owner && !typed && !context.explicit || /\d$/.test(before.slice(0, before.length - typed.length))) return null;
    const options = this.optionsAfter(owner);
    // A word that is complete needs no list, which would take the Enter meant for a new line.
    return options.some(one => one.label === typed && !one.apply) && !context.explicit ? null : { from: context.pos - typed.length, options };
  }

  meaningAt(range) {
    const line = this.view.state.doc.lineAt(range.from), [from, to] = [range.from - line.from, range.to - line.from];
    const [, owner, name] = line.text.slice(0, to).match(PATH);
    const word = this.wordsOf(owner).find(one => one.name === name);
    if (word) return `${name}${word.argument ? "(\u2026)" : ""}, ${word.kind}. ${word.meaning}`;
    // A keyword of two words is explained over either of them.
    const covers = label => [from, to - label.length].some(start => start >= 0 && line.text.startsWith(label, start));
    const keyword = !owner && [...this.meanings.keys()].find(label => label.split(" ").includes(name) && covers(label));
    return keyword ? `${keyword}. ${this.meanings.get(keyword)}` : "";
  }

  help(position) {
    const range = this.view.state.wordAt(position);
    const problem = this.problems.find(one => one.from <= position && position <= one.to);
    const text = problem ? [problem.message, problem.help].filter(Boolean).join("; ") : range && this.meaningAt(range);
    if (!text) return null;
    const dom = Object.assign(document.createElement("div"), { className: "help", textContent: text });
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
