# Builds `course` from the lessons in lessons/, one object each, so that `make -j` recompiles only what changed.

TUTORC ?= tutorc
OBJECTS := $(patsubst lessons/%.tutor,build/%.o,$(wildcard lessons/*.tutor))

course: $(OBJECTS)
	$(TUTORC) $^ --start menu -o $@

build/%.o: lessons/%.tutor | build
	$(TUTORC) -c $< --depfile build/$*.d -o $@

build:
	mkdir -p $@

clean:
	rm -rf build course

.PHONY: clean

-include $(OBJECTS:.o=.d)
