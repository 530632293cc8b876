// A user's own Verilated design must keep its time and its $finish, beside a board and after one.

#include "Vtop.h"
#include "bdled_sim.h"
#include "verilated.h"

int main() {
    VerilatedContext context;
    context.threads(1);
    Vtop top{&context};
    while (!context.gotFinish() && context.time() < 100) {
        top.eval();
        bdled_sim *board = nullptr;
        bdled_sim_open(&board, "bd6184", nullptr);
        bdled_sim_close(board);
        context.timeInc(1);
        top.clk = top.clk ^ 1;
    }
    return context.gotFinish() ? 0 : 1;
}
