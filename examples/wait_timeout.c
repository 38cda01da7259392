/* Prints a PPD's WaitTimeout and its features: cc wait_timeout.c $(pkg-config --cflags --libs winppd) */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <winppd/winppd.h>

static int print_features(const winppd_t* ppd) {
  /* Ask for the size first, as on Windows. */
  uint32_t needed = 0;
  if (winppd_enum_features(ppd, 0, NULL, 0, &needed) != WINPPD_E_OUTOFMEMORY) return 1;
  char* features = malloc(needed);
  const int failed = winppd_enum_features(ppd, 0, features, needed, &needed) != WINPPD_S_OK;
  for (const char* name = features; !failed && *name != '\0'; name += strlen(name) + 1) puts(name);
  free(features);
  return failed;
}

int main(int argc, char** argv) {
  char error[256];
  winppd_t* ppd = NULL;
  if (argc != 2 || winppd_open(argv[1], &ppd, error, sizeof error) != WINPPD_S_OK) {
    fprintf(stderr, "%s\n", argc == 2 ? error : "usage: wait_timeout PPD");
    return 2;
  }
  unsigned char dword[4];
  if (winppd_get_global_attribute(ppd, 0, "SuggestedWaitTimeout", NULL, dword, sizeof dword, NULL) ==
      WINPPD_S_OK) {
    printf("WaitTimeout %lu\n",
           dword[0] + 0x100UL * dword[1] + 0x10000UL * dword[2] + 0x1000000UL * dword[3]);
  }
  const int status = print_features(ppd);
  winppd_close(ppd);
  return status;
}
