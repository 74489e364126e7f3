// The options: their controls, and their values as a command line or a profile.
/* global byId, make */
/* exported Settings */
'use strict';

/** @typedef {import('../npm/index').OptionInfo} OptionInfo */

class Settings {
  /**
   * @param {Record<string, OptionInfo[]>} table each command's options
   * @param {() => void} onChange
   */
  constructor(table, onChange) {
    // The page always verifies, has one thread, and sees no folders.
    const idle = ['verify', 'jobs', 'subroutine-path'];
    this.table = Object.fromEntries(Object.entries(table).map(([command, options]) => [command, options.filter(({ name }) => !idle.includes(name))]));
    this.onChange = onChange;
    /** @type {Map<string, string[]>} */
    this.values = new Map();
  }

  /**
   * @param {string} name
   * @param {string[]} values
   */
  set(name, values) {
    const given = values.map((value) => value.trim()).filter((value) => value !== '');
    if (given.length > 0) this.values.set(name, given);
    else this.values.delete(name);
  }

  /** @param {OptionInfo} option */
  controlFor({ name, value, choices, repeats }) {
    const id = `option-${name}`;
    const now = this.values.get(name) ?? [];
    const change = (/** @type {string[]} */ values) => {
      this.set(name, values);
      this.onChange();
    };
    if (value === '') {
      const box = make('input', { id, type: 'checkbox', checked: now.length > 0 });
      box.onchange = () => change([box.checked ? 'true' : '']);
      return box;
    }
    if (choices.length > 0 && !repeats) {
      const listed = [...new Set([...choices, ...now])].map((choice) => new Option(choice, choice, false, choice === now[0]));
      const list = make('select', { id }, new Option(name === 'target' ? 'as the file shows' : 'default', ''), ...listed);
      list.onchange = () => change([list.value]);
      return list;
    }
    const field = repeats
      ? make('textarea', { id, rows: 2, placeholder: `${value}, one a line` })
      : make('input', { id, type: 'text', placeholder: name === 'tolerance' ? '0.01 mm' : value });
    field.value = now.join('\n');
    field.spellcheck = false;
    field.oninput = () => change(field.value.split('\n'));
    return field;
  }

  /**
   * Puts a command's controls on the page. The main ones have places of their own.
   * @param {string} command
   * @param {string[]} forms what --to may be; none hides it
   */
  show(command, forms) {
    byId('further').replaceChildren();
    byId('form-row').hidden = forms.length === 0;
    byId('place-to').replaceChildren();
    for (const option of this.table[command]) {
      const control = this.controlFor(option.name === 'to' ? { ...option, choices: forms } : option);
      const place = document.getElementById(`place-${option.name}`);
      if (place) {
        place.replaceChildren(control);
        continue;
      }
      const label = make('label', { htmlFor: control.id }, make('code', {}, `--${option.name}`));
      byId('further').append(make('div', {}, label, control, make('small', {}, option.help)));
    }
  }

  /** @param {string} command */
  wordsFor(command) {
    return this.table[command].flatMap(({ name, value }) =>
      (this.values.get(name) ?? []).flatMap((text) => (value === '' ? [`--${name}`] : [`--${name}`, text])),
    );
  }

  profile() {
    return [...this.values].flatMap(([name, values]) => values.map((value) => `${name} = ${value}\n`)).join('');
  }

  /**
   * Returns the names that mean nothing on the page.
   * @param {[string, string][]} entries
   */
  load(entries) {
    const options = new Map(Object.values(this.table).flat().map((option) => [option.name, option]));
    const values = new Map();
    for (const [name, text] of entries) {
      const option = options.get(name);
      if (option?.value === '' && !/^(true|yes|on|1|false|no|off|0|)$/i.test(text)) throw new Error(`the profile: ${name} must be true or false`);
      if (option?.value === '' && /^(false|no|off|0)$/i.test(text)) continue;
      if (option) values.set(name, [...(option.repeats ? values.get(name) ?? [] : []), option.value === '' ? 'true' : text]);
    }
    this.values = values;
    return entries.map(([name]) => name).filter((name) => !options.has(name) && name !== 'verify');
  }
}
