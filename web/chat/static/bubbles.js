// Drawing lines of chat. Text only ever goes in as text.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const bubble = (text) => element("p", { className: "bubble typed" }, text);

export function lineElement(line, press) {
  const isNotice = line.kind === "notice";
  const shown = element("div", { className: `line ${isNotice ? "told" : line.kind}` }, bubble(line.text));
  if (line.file) {
    shown.append(element("a", { className: "button", href: line.file.url, target: "_blank" }, line.file.label));
  }
  if (line.buttons.length) {
    const buttons = line.buttons.map((button) =>
      element("button", { type: "button", onclick: () => press(button) }, button.label),
    );
    shown.append(element("div", { className: "row" }, ...buttons));
  }
  shown.append(element("small", {}, isNotice ? "お知らせ " : "", element("time", { dateTime: line.at }, line.time)));
  return shown;
}

export function unsentElement(message, state, discard) {
  const words = [message.photo && "[写真]", "latitude" in message && "[位置]", message.text];
  const shown = element("div", { className: "line said unsent" }, bubble(words.filter(Boolean).join(" ")));
  shown.append(element("small", {}, state));
  if (discard) shown.append(element("button", { type: "button", onclick: discard }, "これを削除して続きを送る"));
  return shown;
}
