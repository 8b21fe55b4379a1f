# Builds the contenders and runs them. ARGS goes to the program: try ARGS='-only KINSOL'.
PACKAGES = gcc python3-scipy libopenblas0-pthread libcminpack-dev libsundials-dev libsiconos-numerics-dev
CFLAGS = -O3 -march=native -fopenmp-simd -Wall -Wno-unused-function
PROGRAMS = ../bin/minpack_peer ../bin/kinsol_peer ../bin/siconos_peer

.PHONY: run build installed
run: build
	../bin/peers $(ARGS)

build: $(PROGRAMS)
	go build $(BUILD) -o ../bin/peers .

installed:
	@dpkg -s $(PACKAGES) >/dev/null 2>&1 || { echo "Install the peers first: apt-get install $(PACKAGES)"; exit 1; }
	@mkdir -p ../bin

../bin/minpack_peer: LIBS = -lcminpack
../bin/kinsol_peer: LIBS = -lsundials_kinsol -lsundials_nvecserial -l:liblapack.so.3
../bin/siconos_peer: LIBS = -I/usr/include/siconos -I/usr/include/siconos/numerics -lsiconos_numerics
../bin/%: c/%.c $(wildcard c/*.h) | installed
	$(CC) $(CFLAGS) -o $@ $< $(LIBS) -lm
