// Runs a generated scanner over a file.
//
//   scanner FILE      writes the tokens: kind, start and end, 32 bits each
//   scanner FILE MS   warms up, scans for MS milliseconds, and prints the time of the fastest pass

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "scan.h"

static uint8_t *input;
static uint32_t length;
static uint16_t *kinds;
static uint32_t *starts, *ends;

static int read_input(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) return 0;
  length = ftell(file);
  rewind(file);
  input = calloc(length + 2, 1);
  kinds = calloc(length + 1, sizeof *kinds);
  starts = calloc(length + 1, sizeof *starts);
  ends = calloc(length + 1, sizeof *ends);
  return input && kinds && starts && ends && fread(input, 1, length, file) == length;
}

static void write_tokens(void) {
  uint32_t count = scan(input, length, kinds, starts, ends);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t token[] = {kinds[i], starts[i], ends[i]};
    fwrite(token, sizeof token, 1, stdout);
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static double time_pass(void) {
  double start = now();
  scan(input, length, kinds, starts, ends);
  return now() - start;
}

static double fastest_pass(double milliseconds) {
  double fastest = time_pass();
  double deadline = now() + milliseconds;
  do {
    double time = time_pass();
    if (time < fastest) fastest = time;
  } while (now() < deadline);
  return fastest;
}

int main(int argc, char **argv) {
  if (argc < 2 || !read_input(argv[1])) {
    fputs("expected a readable file\n", stderr);
    return 2;
  }
  if (argc == 2) write_tokens();
  else printf("%f\n", fastest_pass(atof(argv[2])));
  return 0;
}
