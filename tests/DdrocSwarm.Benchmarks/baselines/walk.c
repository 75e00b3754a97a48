/* The floor for a simulator: alias-table walkers on a 54-site graph, and nothing else.
   Prints the moves a second of one walker and of eight interleaved, and a count that keeps the loop from being
   optimised away. */
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum { SITES = 54, WAYS = 5, MOVES = 200000000, MAX_WALKERS = 8 };

static struct {
  uint32_t keep;
  uint16_t to[2];
} alias[SITES][WAYS];

static uint64_t visits[SITES];

static inline uint64_t splitmix64(uint64_t *state) {
  uint64_t z = *state += 0x9e3779b97f4a7c15u;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
  z = (z ^ z >> 27) * 0x94d049bb133111ebu;
  return z ^ z >> 31;
}

static inline double moves_per_second(const int walkers) {
  uint64_t state = 1;
  unsigned at[MAX_WALKERS] = {0};
  clock_t start = clock();
  for (long step = 0; step < MOVES / walkers; step++) {
    for (int walker = 0; walker < walkers; walker++) {
      uint64_t bits = splitmix64(&state);
      uint64_t way = (bits >> 32) * WAYS >> 32;
      unsigned site = at[walker];
      at[walker] = alias[site][way].to[(uint32_t)bits > alias[site][way].keep];
      visits[at[walker]]++;
    }
  }
  return MOVES / ((double)(clock() - start) / CLOCKS_PER_SEC);
}

int main(void) {
  uint64_t state = 7;
  for (int site = 0; site < SITES; site++) {
    for (int way = 0; way < WAYS; way++) {
      alias[site][way].keep = splitmix64(&state);
      alias[site][way].to[0] = (site + way + SITES - 2) % SITES;
      alias[site][way].to[1] = (site + 1) % SITES;
    }
  }
  double one = moves_per_second(1);
  double eight = moves_per_second(MAX_WALKERS);
  printf("%.3g %.3g %lu\n", one, eight, visits[0]);
}
