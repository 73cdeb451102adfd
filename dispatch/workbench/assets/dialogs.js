// One dialog for every question.
const dialog = document.getElementById("dialog"), form = dialog.firstElementChild;

// `fill` adds the body. Resolves with the button that was pressed, or "" if it was dismissed. The first is the default.
export function ask(fill, ...buttons) {
  form.replaceChildren();
  fill(form);
  const footer = add(form, "footer", { style: "flex-direction: row-reverse; justify-content: flex-start" });
  buttons.forEach((value, place) => add(footer, "button", place ? { value, formnovalidate: "" } : { value, class: "main" }, value));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export async function askMinutes(question, usual, action) {
  let input;
  const answer = await ask(body => {
    const label = add(body, "label", {}, question);
    input = add(label, "input", { type: "number", min: 1, max: 1440, value: usual, required: "" });
    label.append("minutes");
  }, action, "Cancel");
  return answer === action ? Number(input.value) : 0;
}

export function tell(title, text) {
  let body;
  ask(parent => {
    add(parent, "strong", {}, title);
    body = add(parent, "pre", {}, text);
  }, "Close");
  return body;
}
