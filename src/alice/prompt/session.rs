//! The conversation at the prompt, and what each order of the operating system does.

use std::path::PathBuf;

use tercet_abi::{
    alice::{characters::is_blank, memory::FIRST_CONSTANT, settings::Language},
    alice_message as message,
};
use tercet_alice::{Machine, Stop, signals, tell};
use tercet_frontend::{
    alice::{Command, Keyword, without_prompt},
    source::LoadError,
};

use super::{
    dumps,
    library::Existing,
    native,
    parameters::Parameters,
    refusal::{Outcome, Refusal},
    situation::{self, Situation},
    store::{self, Store},
    teach::Course,
    terminal,
    translator::{Main, Translated, Translator, fresh_sources},
};
use crate::{alice::listing, output::Mode};

pub struct Session {
    parameters: Parameters,
    translator: Translator,
    machine: Machine,
    store: Store,
    course: Course,
    /// An order that was typed in answer to `PARAM`'s question.
    put_off: Option<String>,
    /// Whether the program has changes that no file holds.
    unsaved: bool,
    /// Whether the last thing that the user did was to try to leave, and be warned.
    warned: bool,
    finished: bool,
}

impl Session {
    pub fn new(parameters: Parameters, translator: Translator, machine: Machine) -> Session {
        let (store, course) = (Store::default(), Course::default());
        Session {
            parameters,
            translator,
            machine,
            store,
            course,
            put_off: None,
            unsaved: false,
            warned: false,
            finished: false,
        }
    }

    /// Carries out lines until there are no more, and gives the exit status.
    pub fn converse(&mut self) -> i32 {
        if terminal::is_interactive() {
            tell(self.language().pick(
                "ALICE. Type TEACH for a course, HELP for the orders, or QUIT.",
                "ALICE. SKRIV TEACH FOR ET KURSUS, HELP FOR ORDRERNE, ELLER QUIT.",
            ));
        }
        while !self.finished {
            let outcome = self.take_turn();
            let (language, flushed) = (self.language(), self.machine.console.output.flush());
            let say = |text: &str| tell(&message!(language, "error: {text}", "{text}"));
            match outcome.and(flushed.map_err(Refusal::from)) {
                Ok(()) => {}
                Err(Refusal::Because(cause)) => say(&cause),
                Err(Refusal::Rejected) => tell(language.pick("sorry, nothing was done", "BEKLAGER")),
                Err(Refusal::Stopped(why)) => {
                    why.text(language).inspect(|text| say(text));
                    // A person can still save the program when the output fails.
                    match why {
                        Stop::CannotWrite(_) if terminal::is_interactive() => {}
                        Stop::CannotWrite(_) | Stop::CannotRead(_) | Stop::InputLineTooLong => return why.status(),
                        _ => {}
                    }
                }
            }
        }
        0
    }

    fn take_turn(&mut self) -> Outcome {
        let line = self.put_off.take().map_or_else(|| self.machine.console.read_line(".."), |line| Ok(Some(line)));
        signals::take_interrupt();
        match line? {
            Some(line) => self.carry_out(&line),
            None => self.quit(),
        }
    }

    fn carry_out(&mut self, line: &str) -> Outcome {
        let line = without_prompt(line);
        let command = self.parameters.dialect.keywords.command(line);
        self.warned &= matches!(command, Some((Command::Quit, _)));
        if self.store.take_if_numbered(line, self.language())? {
            self.unsaved = true;
            return Ok(());
        }
        match command {
            Some((command, argument)) => self.command(command, argument),
            None if line.is_empty() || line.starts_with("#!") => Ok(()),
            None => {
                self.translator.library.refresh();
                self.run(Main::Order(line))
            }
        }
    }

    fn command(&mut self, command: Command, argument: &str) -> Outcome {
        use Command::*;
        let language = self.language();
        if matches!(command, Zero | Files | TestA | TestB | TestC | TestD | Help | Quit) && !argument.is_empty() {
            let name = self.parameters.dialect.keywords.name(Keyword::Command(command));
            return Err(message!(language, "nothing may follow `{name}`", "INTET MÅ FØLGE EFTER {name}").into());
        }
        self.translator.library.refresh();
        let edited = if matches!(command, Run | Translate | TestE | Native | Compile | Save) {
            self.store.text()
        } else {
            String::new()
        };
        let main = if argument.is_empty() { Main::Edited(&edited) } else { Main::Saved(argument) };
        match command {
            List => self.list(argument)?,
            Delete => self.delete(argument)?,
            Run => self.run(main)?,
            Zero => self.machine.memory_mut().fill(0),
            Save => {
                self.translator.library.save(argument, &edited, language)?;
                self.unsaved = false;
            }
            Get => self.get(argument)?,
            NoName => self.translator.library.remove(argument, language)?,
            Rename => self.rename(argument)?,
            Files => self.files()?,
            Param => self.param(argument)?,
            Translate => self.show_orders(main)?,
            ChangeLibrary => self.change_library(argument)?,
            OutSituate => self.write_situation(argument)?,
            InSituate => self.read_situation(argument)?,
            TestA => self.print(&dumps::variables(self.machine.memory(), &self.parameters.dialect.settings))?,
            TestB => self.print(&self.parameters.dialect.keywords.trie().to_string())?,
            TestC => self.print(&self.translator.library.trie().to_string())?,
            TestD => self.print(&dumps::store(self.store.words()))?,
            TestE => {
                let translated = self.translate(main)?;
                self.print(&dumps::order_words(&translated.linked.image.programs[0]))?;
            }
            Native => {
                let translated = self.translate(main)?;
                self.print(&native::listing(&translated)?)?;
            }
            Compile => self.compile(argument, &edited)?,
            Teach => {
                let text = self.course.open(argument, self.machine.memory(), language)?;
                self.print(&text)?;
            }
            Help => self.print(language.pick(include_str!("text/help.en.txt"), include_str!("text/help.da.txt")))?,
            Quit => self.quit()?,
        }
        Ok(())
    }

    fn list(&mut self, argument: &str) -> Outcome {
        let intervals = store::intervals(argument, self.language())?;
        let wanted = self.store.lines().filter(|(number, _)| intervals.iter().any(|lines| lines.contains(number)));
        self.print(&wanted.map(|(number, text)| format!("{number:5}{text}\n")).collect::<String>())?;
        self.note(self.language().pick("no more lines", "IKKE FLERE LINIER"))
    }

    fn delete(&mut self, argument: &str) -> Outcome {
        if argument.is_empty() {
            self.store = Store::default();
        } else {
            store::intervals(argument, self.language())?.into_iter().for_each(|lines| self.store.delete(lines));
        }
        self.unsaved = true;
        Ok(())
    }

    fn run(&mut self, main: Main) -> Outcome {
        let image = self.translate(main)?.linked.image;
        let ran = self.machine.run(&image, self.parameters.notice);
        self.machine.console.output.finish_line()?;
        match ran {
            Err(stopped) if matches!(stopped.why, Stop::CannotWrite(_)) => return Err(stopped.why.into()),
            Err(stopped) if stopped.why == Stop::Interrupted => tell(&stopped.interruption(&image)),
            Err(stopped) => stopped.report(&image),
            Ok(()) => {}
        }
        let verdict = self.course.judge(self.machine.memory(), self.language());
        verdict.map_or(Ok(()), |verdict| self.print(&(verdict + "\n")))
    }

    fn get(&mut self, name: &str) -> Outcome {
        let (mut sources, language) = (fresh_sources(), self.language());
        let file = self.translator.library.load(&mut sources, name, language)?;
        (self.store, self.unsaved) = (Store::from_text(&sources.text(file), language)?, false);
        Ok(())
    }

    fn rename(&mut self, argument: &str) -> Outcome {
        let language = self.language();
        let (old, new) = argument.split_once(',').ok_or_else(|| {
            message!(language, "give the old name and the new, with a comma", "SKRIV GAMMELT NAVN, KOMMA, NYT NAVN")
        })?;
        self.translator.library.rename(old.trim_matches(is_blank), new.trim_matches(is_blank), language)
    }

    fn files(&mut self) -> Outcome {
        let rows = self.translator.library.programs().map(|(name, number, _)| format!("{number:5} {name}\n"));
        self.print(&rows.collect::<String>())?;
        self.note(self.language().pick("no more names", "IKKE FLERE NAVNE"))
    }

    /// Alone it shows the parameters and asks for changes. An answer that names none is taken as the next order.
    fn param(&mut self, argument: &str) -> Outcome {
        if argument.is_empty() {
            self.print(&self.parameters.values().map(|(name, value)| format!("{name}={value}\n")).collect::<String>())?;
            if terminal::is_interactive() {
                self.note(self.language().pick(
                    "type changes, such as wordlength=36, or an empty line",
                    "SKRIV ÆNDRINGER, F.EKS. wordlength=36, ELLER EN TOM LINIE",
                ))?;
            }
            return match self.machine.console.read_line(":")? {
                Some(answer) if self.parameters.is_assignment(&answer) => self.param(&answer),
                answer => {
                    self.put_off = answer;
                    Ok(())
                }
            };
        }
        self.parameters = self.parameters.changed_by(argument)?;
        let mask = self.parameters.dialect.settings.mask();
        self.machine.memory_mut().iter_mut().for_each(|word| *word &= mask);
        Ok(())
    }

    fn show_orders(&mut self, main: Main) -> Outcome {
        let image = self.translate(main)?.linked.image;
        self.print(&listing::orders(&image.programs[0]))?;
        let language = self.language();
        for (address, number) in (FIRST_CONSTANT..).zip(&image.programs[0].constants) {
            self.note(&message!(language, "address {address} holds {number}", "I ADRESSE {address} STÅR {number}"))?;
        }
        Ok(())
    }

    /// Alone it lists the keywords that have been renamed, as `--keywords` reads them.
    fn change_library(&mut self, argument: &str) -> Outcome {
        let language = self.language();
        let keywords = &mut self.parameters.dialect.keywords;
        if !argument.is_empty() {
            return Ok(keywords.rename(argument, language)?);
        }
        let pairs: String = keywords.renamed().map(|(standard, name)| format!("{standard},{name}\n")).collect();
        self.print(&pairs)
    }

    fn write_situation(&mut self, name: &str) -> Outcome {
        let (library, language) = (&self.translator.library, self.language());
        let text = situation::encode(&self.parameters, &self.store, self.machine.memory());
        library.write(&self.situation_path(name)?, text.as_bytes(), Mode::Data, Existing::Replace, language)?;
        self.unsaved = false;
        Ok(())
    }

    fn read_situation(&mut self, name: &str) -> Outcome {
        let (path, language, mut sources) = (self.situation_path(name)?, self.language(), fresh_sources());
        let read = sources.load(&path).and_then(|file| {
            situation::decode(&sources.text(file), language).map_err(|reason| LoadError::Unreadable { path, reason })
        });
        let Situation { parameters, store, memory } = read.map_err(|error| Refusal::cannot_load(&error, language))?;
        (self.parameters, self.store, self.unsaved) = (parameters, store, false);
        self.machine.memory_mut().copy_from_slice(&memory);
        Ok(())
    }

    fn situation_path(&self, name: &str) -> Outcome<PathBuf> {
        let name = if name.is_empty() { situation::DEFAULT_NAME } else { name };
        self.translator.library.path(name, situation::EXTENSION, self.language())
    }

    /// With no program being edited, it compiles the saved program of that name.
    fn compile(&mut self, name: &str, edited: &str) -> Outcome {
        let main = if edited.is_empty() { Main::Saved(name) } else { Main::Edited(edited) };
        let path = self.translator.compile(main, name, &self.parameters.dialect)?;
        let path = path.display();
        self.note(&message!(self.language(), "wrote the executable `{path}`", "PROGRAMMET {path} ER SKREVET"))
    }

    /// A person who would lose work by leaving must ask twice.
    fn quit(&mut self) -> Outcome {
        if self.unsaved && !self.store.is_empty() && !self.warned && terminal::is_interactive() {
            self.warned = true;
            return self.note(self.language().pick(
                "the program is not saved; SAVE it, or leave again",
                "PROGRAMMET ER IKKE GEMT; BRUG SAVE, ELLER AFSLUT IGEN",
            ));
        }
        self.finished = true;
        Ok(())
    }

    fn translate(&mut self, main: Main) -> Outcome<Translated> {
        self.translator.translate(main, &self.parameters.dialect)
    }

    fn print(&mut self, text: &str) -> Outcome {
        Ok(self.machine.console.output.write(text.as_bytes())?)
    }

    /// Says something that is no part of the output.
    fn note(&mut self, line: &str) -> Outcome {
        Ok(self.machine.console.output.tell(line)?)
    }

    fn language(&self) -> Language {
        self.parameters.dialect.settings.language
    }
}
