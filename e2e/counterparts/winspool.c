// Stands in for winspool.drv, and prints the calls that it gets. The queue's first letter chooses how it behaves.
#include <stdint.h>
#include <stdio.h>
#include <uchar.h>

typedef struct { char16_t *name, *output_file, *data_type; } Document;

static char16_t initial;

static void print_wide(const char16_t *text) { while (*text) putchar(*text++); }
static int note(const char *call) { return printf("; %s", call) > 0; }

int OpenPrinterW(const char16_t *name, void **printer, void *defaults) {
  initial = name[0];
  *printer = &initial;
  printf("open ");
  print_wide(name);
  return 1;
}

int GetPrinterDriverW(void *printer, void *environment, int level, int32_t *info, int size, int *needed) {
  *needed = 64;
  if (level != 2 || size < *needed) return 0;
  info[0] = initial == '4' ? 4 : 3;
  return 1;
}

int StartDocPrinterW(void *printer, int level, const Document *document) {
  note("start ");
  print_wide(document->name);
  putchar(' ');
  print_wide(document->data_type);
  return level == 1 && !document->output_file;
}

int WritePrinter(void *printer, const uint8_t *bytes, int count, int *written) {
  if (initial == 'F') return 0;
  note("write ");
  for (*written = 0; *written < count; ++*written) printf("%02x", bytes[*written]);
  return 1;
}

int StartPagePrinter(void *printer) { return note("page"); }
int EndPagePrinter(void *printer) { return note("end page"); }
int EndDocPrinter(void *printer) { return note("end"); }
int AbortPrinter(void *printer) { return note("abort"); }
int ClosePrinter(void *printer) { return note("close\n") && !fflush(stdout); }
