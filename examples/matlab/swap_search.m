function swap_search(evaluate, n)
%SWAP_SEARCH An example of a solver for NVEP_RUNS: random swaps, each kept if it is better.
order = randperm(n);
distance = evaluate(order);
while true
    places = randi(n, 1, 2);
    tried = order;
    tried(places) = order(fliplr(places));
    value = evaluate(tried);
    if value > distance
        order = tried;
        distance = value;
    end
end
end
